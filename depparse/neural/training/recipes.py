"""The hyperparameters of each kind of run."""

from dataclasses import dataclass, field, replace

from depparse.neural.vocabulary import MAX_WORDS


@dataclass(frozen=True)
class Recipe:
    """A network's sizes and training hyperparameters.

    A step learns from two shards, each of up to `shard_size` words or pieces.
    """

    word_width: int = 96
    part_width: int = 64
    state_width: int = 144
    layers: int = 3
    move_width: int = 128
    label_width: int = 96
    arc_width: int = 64
    dropout: float = 0.25
    word_dropout: float = 0.15
    shard_size: int = 500
    epochs: int = 50
    rate: float = 4e-3
    embedding_rate: float = 1.5e-2
    transformer_rate: float = 2e-4
    warm_up: float = 0.01  # shares of the run
    cool_down: float = 0.7
    # A checkpoint names its recipe by `repr`, and older ones lack these.
    max_words: int = field(default=MAX_WORDS, repr=False)
    silver_passes: int = field(default=3, repr=False)
    matrix_rate: float = field(default=0.0, repr=False)  # Muon's, or 0 for AdamW alone


GOLD_ALONE = Recipe()
# Distillation: the student learns a teacher's trees. So much text needs less regularisation.
DISTILLATION = replace(GOLD_ALONE, dropout=0.14, word_dropout=0.06, shard_size=800, epochs=10)
# A student for millions of silver words. Embeddings cost room but no time, so they grow most.
LARGE = replace(
    DISTILLATION,
    word_width=128,
    part_width=96,
    max_words=50_000,
    dropout=0.1,
    shard_size=2_000,
    epochs=20,
    silver_passes=8,
    matrix_rate=1e-2,
)
# For a small file. Muon makes up for the linear parser that such a model does without.
COMPACT = replace(
    GOLD_ALONE,
    word_width=64,
    max_words=30_000,
    dropout=0.3,
    shard_size=700,
    epochs=30,
    matrix_rate=6e-3,
)
COMPACT_DISTILLATION = replace(
    COMPACT, dropout=0.15, word_dropout=0.08, shard_size=1_200, epochs=15, silver_passes=6
)
PRETRAINED = replace(
    GOLD_ALONE,
    word_width=32,
    state_width=192,
    layers=2,
    move_width=192,
    label_width=192,
    arc_width=128,
    dropout=0.15,
    shard_size=360,
    epochs=6,
    rate=2e-3,
    embedding_rate=5e-3,
    warm_up=0.05,
    cool_down=0.9,
)
# Small steps, so that what the parent knew is kept; larger ones gain nothing on data near its own.
# The sizes are the parent's.
FINE_TUNING = replace(
    DISTILLATION, epochs=8, rate=1e-4, embedding_rate=1.5e-2, transformer_rate=2e-5, warm_up=0.1
)
# Enough text to show the whole language again, so the steps need not spare what the parent knew.
RETRAINING = replace(DISTILLATION, epochs=7, rate=1.2e-3, embedding_rate=6e-3, cool_down=0.95)
# A student goes over its own gold trees again, which its silver ones outnumbered.
FINISHING = replace(
    DISTILLATION,
    dropout=0.2,
    word_dropout=0.1,
    shard_size=1_500,
    epochs=3,
    rate=5e-4,
    embedding_rate=2e-3,
    warm_up=0.1,
    cool_down=0.9,
)
