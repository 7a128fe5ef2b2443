"""Lets components see each word's clean reading, while FORM stays as it was typed."""

from dataclasses import replace

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.loops import rows_with
from depparse.corpus.spacing import CLEAN_FORM, clean_form, with_clean_form

_ITEM = f"{CLEAN_FORM}="


def swap_readings(batch: Batch) -> Batch:
    """The batch with FORM and CleanForm exchanged, or the same one if no word has the latter.

    Done again it restores them, however the sentences were chosen or repeated in between.
    """
    if not (marked := rows_with(batch.miscs, _ITEM)):
        return batch
    rows, forms, miscs = [], [], list(batch.miscs)
    for row in marked:
        if (clean := clean_form(form := batch.forms.at(row), miscs[row])) != form:
            miscs[row] = with_clean_form(miscs[row], form)
            rows.append(row)
            forms.append(clean)
    swapped = batch.forms.replaced(np.array(rows, np.intp), Column.of(forms))
    return replace(batch, forms=swapped, miscs=miscs)
