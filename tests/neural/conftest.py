import pytest

import depparse
from tests.helpers import SAMPLE, TINY_BERT_WINDOW


@pytest.fixture(scope="session")
def tiny_bert(tmp_path_factory):
    """The folder of a tiny BERT with random weights, in the Hugging Face layout."""
    transformers = pytest.importorskip("transformers")
    import torch
    from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors

    words = sorted({word.form.lower() for sentence in depparse.read(SAMPLE) for word in sentence})
    letters = "abcdefghijklmnopqrstuvwxyz"
    marks = {"pad": "[PAD]", "unk": "[UNK]", "cls": "[CLS]", "sep": "[SEP]", "mask": "[MASK]"}
    pieces = dict.fromkeys([*marks.values(), *letters, *(f"##{c}" for c in letters), *words[::2]])
    numbers = {piece: number for number, piece in enumerate(pieces)}
    tokenizer = Tokenizer(models.WordPiece(numbers, unk_token="[UNK]"))
    tokenizer.normalizer = normalizers.BertNormalizer()
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    path = tmp_path_factory.mktemp("tiny-encoder")
    named = {f"{name}_token": mark for name, mark in marks.items()}
    transformers.PreTrainedTokenizerFast(tokenizer_object=tokenizer, **named).save_pretrained(path)
    config = transformers.BertConfig(
        vocab_size=len(numbers),
        hidden_size=16,
        num_hidden_layers=1,
        num_attention_heads=2,
        intermediate_size=32,
        max_position_embeddings=TINY_BERT_WINDOW,
    )
    torch.manual_seed(0)
    transformers.BertModel(config).save_pretrained(path)
    return path


@pytest.fixture
def whole_and_resumed(cli, tmp_path, interrupted_after):
    """Gives a network's file twice: from one job, and from two that were interrupted."""

    def train(*options):
        command = "train", SAMPLE, "--classifier", "neural", *options, "-o"
        cli(*command, whole := tmp_path / "whole", "--jobs", 1)
        with interrupted_after(1):
            cli(*command, resumed := tmp_path / "resumed", "--jobs", 2, code=130)
        assert "after epoch 1" in cli(*command, resumed, "--jobs", 2).stderr
        return whole.read_bytes(), resumed.read_bytes()

    return train
