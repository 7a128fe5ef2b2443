"""Makes a Transformer from a folder, a name on Hugging Face, or a model file. None can run code."""

import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import torch
from huggingface_hub import snapshot_download
from transformers import AutoConfig, AutoModel, AutoTokenizer
from transformers.models.auto.modeling_auto import MODEL_FOR_MASKED_LM_MAPPING_NAMES
from transformers.utils import logging

from depparse.errors import InputError
from depparse.files.archive import State
from depparse.files.reading import StrPath
from depparse.neural.pretrained.pieces import PieceCutter
from depparse.neural.pretrained.transformer import Transformer

_MAX_WINDOW = 512
# Naming the attention keeps a configuration from naming one that would be fetched.
_OWN_CODE = {"trust_remote_code": False, "attn_implementation": "eager"}
_FETCHING_SETTINGS = ("auto_map", "attn_implementation", "quantization_config")
_HUB_NAME = re.compile(r"\w[\w.-]*(?:/\w[\w.-]*)?", re.ASCII)
_HUB_FILES = (
    "config.json", "model.safetensors", "tokenizer.json", "tokenizer_config.json", "vocab.txt",
    "vocab.json", "merges.txt", "sentencepiece.bpe.model", "special_tokens_map.json",
)  # fmt: skip


def from_pretrained(name: StrPath, spelling_width: int, layers: int | None = None) -> Transformer:
    """The encoder in a folder, or else the one of that name, cut to its first `layers`."""
    path = folder = os.fspath(name)
    if not os.path.exists(path) and isinstance(name, str) and _HUB_NAME.fullmatch(name):
        folder = _fetched(name)
    if not os.path.isfile(os.path.join(folder, "config.json")):
        cause = "it has no config.json" if os.path.isdir(folder) else "there is no such folder"
        raise InputError(f"not an encoder in the Hugging Face layout: {cause}", path)
    try:
        with _quiet():
            return _read_folder(folder, spelling_width, layers)
    except Exception as error:  # the libraries raise many kinds, and plain Exceptions too
        cause = str(error).strip().partition("\n")[0]
        raise InputError(f"not an encoder that can be used: {cause}", path) from error


def from_state(state: State, spelling_width: int) -> Transformer:
    """The transformer that a model file describes, with its weights still to be loaded."""
    try:
        with _quiet(), torch.random.fork_rng(devices=[]):
            model = AutoModel.from_config(_config(state["config"]), **_OWN_CODE).float()
        cutter = PieceCutter(state["tokenizer"], int(state["mask"]))
        window = min(int(state["window"]), _MAX_WINDOW)
        transformer = _tried(Transformer(model, cutter, window, spelling_width))
        if state.get("quantised"):
            transformer.quantise()
        return transformer
    except Exception as error:
        raise ValueError(f"the transformer cannot be rebuilt: {error}") from error


def check_size(state: State, weights: Collection[torch.Tensor]) -> None:
    """Refuses a configuration that asks for more than these weights, before it fills the memory."""
    try:
        with _quiet(), torch.device("meta"):
            config = _config(state["config"])
            fits = config.num_hidden_layers <= len(weights) and (
                AutoModel.from_config(config, **_OWN_CODE).num_parameters()
                <= sum(each.numel() for each in weights)
            )
    except Exception as error:
        raise ValueError(f"the transformer cannot be rebuilt: {error}") from error
    if not fits:
        raise ValueError("the transformer's weights do not fit its configuration")


def _fetched(name: str) -> str:
    """The folder of a model on Hugging Face. Only its configuration, pieces and weights come."""
    try:
        with _quiet():
            return str(snapshot_download(name, allow_patterns=list(_HUB_FILES)))
    except Exception as error:  # of the network, the hub or the cache
        detail = str(error).strip().partition("\n")[0]
        cause = f"there is no such folder, and it cannot be fetched from Hugging Face: {detail}"
        raise InputError(cause, name) from error


def _read_folder(path: str, spelling_width: int, layers: int | None) -> Transformer:
    local = {"local_files_only": True, "trust_remote_code": False}
    config = _config(AutoConfig.from_pretrained(path, **local).to_dict())
    if layers and layers > config.num_hidden_layers:
        raise ValueError(f"{layers} layers were asked for, and it has {config.num_hidden_layers}")
    config.num_hidden_layers = layers or config.num_hidden_layers
    tokenizer = AutoTokenizer.from_pretrained(path, **local)
    if len(tokenizer) <= len(tokenizer.all_special_ids):
        raise ValueError("its tokenizer has no vocabulary")
    model, report = AutoModel.from_pretrained(
        path, config=config, weights_only=True, output_loading_info=True, **local | _OWN_CODE
    )
    if missing := sorted(name for name in report["missing_keys"] if "pooler" not in name):
        raise ValueError(f"its weights lack {missing[0]}")
    masks = (tokenizer.mask_token_id, tokenizer.unk_token_id, 0)
    mask = next(number for number in masks if number is not None)
    positions = getattr(config, "max_position_embeddings", _MAX_WINDOW) - 2  # RoBERTa skips two
    cutter = PieceCutter(tokenizer.backend_tokenizer.to_str(), mask)
    window = min(positions, tokenizer.model_max_length, _MAX_WINDOW)
    return _tried(Transformer(model.float(), cutter, int(window), spelling_width))


def _tried(transformer: Transformer) -> Transformer:
    """Runs a full window, so that a misfit shows now and not in the middle of a text."""
    words = transformer.room
    with torch.no_grad():
        transformer(["a"] * words, [words], torch.zeros(words, len(transformer.spelling)))
    return transformer


def _config(settings: State) -> Any:
    kind = settings["model_type"]
    if kind not in MODEL_FOR_MASKED_LM_MAPPING_NAMES or settings.get("is_encoder_decoder"):
        raise ValueError(f"{kind!r} is not a text encoder like BERT")
    return AutoConfig.for_model(
        kind,
        **{
            name: value
            for name, value in settings.items()
            if name[0] != "_" and name not in ("model_type", *_FETCHING_SETTINGS)
        },
    )


@contextmanager
def _quiet() -> Iterator[None]:
    level, had_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(level)
        if had_bars:
            logging.enable_progress_bar()
