"""Opens either kind of encoder."""

from depparse.errors import require_extra
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.vocabulary import Vocabulary


def load_encoder(state: State) -> Encoder:
    vocabulary = Vocabulary(state["words"], state["parts"])
    if not state.get("transformer"):
        return Encoder(vocabulary, state["weights"], bool(state.get("in_bytes")))
    require_extra("encoder", "a model with a pretrained encoder")
    from depparse.neural.pretrained.encoder import PretrainedEncoder

    return PretrainedEncoder(vocabulary, state["weights"], state["transformer"])
