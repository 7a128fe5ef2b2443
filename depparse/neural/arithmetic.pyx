"""Checked calls into kernels.h. `widest` caps the vector width in bits, for tests."""

cdef extern from "kernels.h" nogil:
    int PANEL
    void add_product_rows(
        const float*, const float*, float*, Py_ssize_t, Py_ssize_t, Py_ssize_t, int
    )
    void step_cell_rows(float*, float*, float*, Py_ssize_t, Py_ssize_t, int)

PANEL_WIDTH = PANEL


def add_product(
    const float[:, ::1] inputs not None,
    const float[:, :, ::1] panels not None,
    float[:, ::1] sums not None,
    int widest=512,
):
    """(rows, depth) times (panels, depth, PANEL_WIDTH), added to (rows, all panels' columns)."""
    cdef Py_ssize_t rows = inputs.shape[0], depth = inputs.shape[1], count = panels.shape[0]
    if (panels.shape[1], panels.shape[2], sums.shape[0], sums.shape[1]) != (
        depth, PANEL, rows, count * PANEL
    ):
        raise ValueError("the matrices do not fit together")
    if rows and depth and count:
        with nogil:
            add_product_rows(
                &inputs[0, 0], &panels[0, 0, 0], &sums[0, 0], rows, depth, count, widest
            )


def step_cell(
    float[:, ::1] gates not None,
    float[:, ::1] memory not None,
    float[:, ::1] hidden not None,
    int widest=512,
):
    """Update (rows, size) `memory` and `hidden` from (rows, 4 * size) `gates`, which it uses up."""
    cdef Py_ssize_t rows = hidden.shape[0], size = hidden.shape[1]
    if (gates.shape[0], gates.shape[1], memory.shape[0], memory.shape[1]) != (
        rows, 4 * size, rows, size
    ):
        raise ValueError("the matrices do not fit together")
    if rows and size:
        with nogil:
            step_cell_rows(&gates[0, 0], &memory[0, 0], &hidden[0, 0], rows, size, widest)
