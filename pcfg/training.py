"""Trains a span model."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from depparse.errors import InputError, ModelError, require_extra, warn
from depparse.files.archive import State
from depparse.files.bundled import locate
from depparse.files.reading import StrPath
from depparse.neural.encoder import Encoder
from depparse.neural.training.recipes import GOLD_ALONE, PRETRAINED
from depparse.progress import logger
from pcfg.evaluation import evaluate
from pcfg.learning.estimation import prepare
from pcfg.parsers.parsing import MAX_LENGTH, span_parses
from pcfg.spans.brackets import Chain, chains_of
from pcfg.spans.model import SPANS_FORMAT, Inventory, SpanModel
from pcfg.trees.normalise import category, normalise
from pcfg.trees.penn import counted
from pcfg.trees.tree import Tree, as_trees

if TYPE_CHECKING:
    from depparse import Model

_FROM_NOTHING = replace(GOLD_ALONE, label_width=192, epochs=20)
_FROM_PARENT = replace(
    _FROM_NOTHING,
    dropout=0.2,
    word_dropout=0.06,
    epochs=6,
    rate=1.5e-3,
    embedding_rate=3e-3,
    transformer_rate=1.5e-4,
    warm_up=0.04,
    cool_down=0.9,
)
_DISTILLATION: State = {"dropout": 0.14, "word_dropout": 0.06, "shard_size": 800}
_MAX_CHAINS = 127  # with the empty one, a whole number of the kernels' panels
_MAX_TAGS = 2_000


def train_span_model(
    trees: Iterable[Tree],
    *,
    dev: Iterable[Tree] = (),
    silver: Iterable[Tree] = (),
    start_from: "SpanModel | Model | StrPath | None" = None,
    encoder: StrPath | None = None,
    epochs: int | None = None,
    checkpoint: StrPath | None = None,
    device: str = "cpu",
    credit: str | None = None,
    licence: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> SpanModel:
    """Trains a span parser, which needs the `neural` extra.

    The epoch that is best on `dev` is kept, or else the last.

    `silver` holds trees that a model made, which teach no new tag or label.
    The network may `start_from` a span model or a neural depparse model, or else read words
    through a pretrained `encoder`, by its name or its folder. A run that is given
    a `checkpoint` file goes on from it after an interruption.
    """
    if epochs is not None and epochs < 1:
        raise ValueError("`epochs` is positive")
    if encoder and start_from:
        raise ValueError("`encoder` does not go with `start_from`, which brings its own")
    require_extra("encoder" if encoder else "neural", "training a span model")
    from depparse.neural.training.encoder import sized_for
    from depparse.neural.training.loop import LoopSettings, train
    from pcfg.spans.network import SpanTask

    parent, ancestry = _parent(start_from) if start_from else (None, {})
    treebank = _short_enough(prepare(as_trees(trees), category, needs_tags=True))
    held_out = [tree for tree in map(normalise, as_trees(dev)) if tree.children]
    extra = _unseen(list(as_trees(silver)), [*treebank, *held_out])
    fresh = PRETRAINED if encoder else _FROM_NOTHING
    recipe = sized_for(parent, _FROM_PARENT) if parent else fresh
    recipe = replace(recipe, **_DISTILLATION) if extra else recipe
    recipe, inventory = replace(recipe, epochs=epochs or recipe.epochs), _inventory(treebank)
    digest = hashlib.sha256(str([treebank, extra, held_out]).encode(errors="replace")).hexdigest()
    score = partial(_score, inventory, held_out)
    task, weights = train(
        lambda: SpanTask(treebank, inventory, recipe, parent, score, extra, encoder),
        LoopSettings(digest, recipe, seed, checkpoint, device, jobs),
    )
    info = {"trees": len(treebank), "epochs": recipe.epochs, "seed": seed, **ancestry}
    info |= {"silver": {"trees": len(extra)}} if extra else {}
    info |= {"encoder": Path(encoder).resolve().name} if encoder else {}
    info |= {"credit": credit, "licence": licence}
    return SpanModel(task.network.compiled(weights), inventory, info)


def _parent(start: "SpanModel | Model | StrPath") -> tuple[Encoder, State]:
    """The encoder to start from, and its ancestry. A bundled name is a depparse model's."""
    from depparse.neural.parser.models import encoder_of
    from depparse.parser.parser import Parser
    from depparse.pipeline.model import load
    from depparse.training.provenance import describe_ancestry

    if isinstance(start, str | PathLike):
        is_span_model = SPANS_FORMAT.recognises(locate(start, ".model"))
        model = SPANS_FORMAT.load(start, SpanModel._from_state) if is_span_model else load(start)
    else:
        model = start
    if isinstance(model, SpanModel):
        return model._encoder, describe_ancestry(model.info, start)
    if not (encoder := encoder_of(model._pipeline[Parser].model)):
        name = None if model is start else str(start)
        raise ModelError("a linear model has no encoder to start from; try en-accurate", name)
    return encoder, describe_ancestry(model.info, start)


def _unseen(silver: Sequence[Tree], gold: Sequence[Tree]) -> list[Tree]:
    """The silver trees whose sentences are not in the gold data."""
    seen = {tuple(tree.words()) for tree in gold}
    trees = _short_enough(prepare(silver, category, needs_tags=True)) if silver else []
    return [tree for tree in trees if tuple(tree.words()) not in seen]


def _short_enough(trees: Sequence[Tree]) -> list[Tree]:
    kept = [tree for tree in trees if len(tree.words()) <= MAX_LENGTH]
    if not kept:
        raise trees[0].error(f"every tree is over the limit of {MAX_LENGTH} words")
    if len(kept) < len(trees):
        warn(f"left out {counted(len(trees) - len(kept), 'tree')} of over {MAX_LENGTH} words")
    return kept


def _inventory(trees: Sequence[Tree]) -> Inventory:
    tags = sorted({tag for tree in trees for _, tag in tree.tagged_words()})
    if len(tags) > _MAX_TAGS:
        raise InputError(f"{len(tags):,} tags are over the limit of {_MAX_TAGS:,}", trees[0].source)
    counts: Counter[tuple[bool, Chain]] = Counter()
    for tree in trees:
        *inner, top = chains_of(tree).values()
        counts.update([(True, top), *((False, chain) for chain in inner)])
    ranked = [key for key, _ in counts.most_common()]
    # The commonest of each sort come first, and then each single label, however many there are.
    needed = {next((key for key in ranked if key[0] == is_top), ranked[0]) for is_top in (0, 1)}
    needed |= {key for key in ranked if len(key[1]) == 1 and counts[key] > 1}
    others = [key for key in ranked if key not in needed][: max(_MAX_CHAINS - len(needed), 0)]
    kept = sorted([*needed, *others])
    return Inventory(tags, [(), *(chain for _, chain in kept)], sum(is_top for is_top, _ in kept))


def _score(inventory: Inventory, dev: Sequence[Tree], encoder: Encoder) -> float:
    if not dev:
        return 0.0
    found = span_parses(SpanModel(encoder, inventory, {}), [tree.words() for tree in dev])
    scores = evaluate(dev, [parses[0].tree for parses in found]).summary()
    logger.info("  dev: tags %.2f, F1 %.2f", scores["tagging_accuracy"], scores["f1"])
    return float(scores["f1"])
