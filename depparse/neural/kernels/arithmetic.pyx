"""Checked calls into the headers. They use the last of LEVELS, unless a test chooses another."""

from libc.stdint cimport int8_t, uint8_t

cdef extern from "processors.h" nogil:
    int PANEL
    int best_level()

cdef extern from "cell.h" nogil:
    void step_cell_rows(int, float*, float*, float*, Py_ssize_t, Py_ssize_t)

cdef extern from "floats.h" nogil:
    void add_float_product(
        int, const float*, const float*, float*, Py_ssize_t, Py_ssize_t, Py_ssize_t
    )

cdef extern from "bytes.h" nogil:
    int QUAD, RUN, TOP_INPUT, BYTE_BLOCK

    ctypedef struct ByteLayer:
        const int8_t* weights
        const float* scales
        const float* totals
        const float* bias
        Py_ssize_t inputs, depth, panels

    void add_byte_product(int, const ByteLayer*, const float*, float*, Py_ssize_t, uint8_t*)

PANEL_WIDTH, QUAD_DEPTH, RUN_DEPTH, LARGEST_INPUT = PANEL, QUAD, RUN, TOP_INPUT
LEVELS = ("plain", "AVX2", "AVX-512", "AVX-512 VNNI")[:best_level() + 1]
cdef int chosen = best_level()


def use_level(int level):
    global chosen
    if not 0 <= level < len(LEVELS):
        raise ValueError("this processor has no such level")
    chosen = level


def add_floats(
    const float[:, ::1] inputs not None,
    const float[:, :, ::1] panels not None,
    float[:, ::1] sums not None,
):
    """Adds a matrix product to `sums`.

    (rows, depth) times (panels, depth, PANEL_WIDTH), added to (rows, all panels' columns).
    """
    cdef Py_ssize_t rows = inputs.shape[0], depth = inputs.shape[1], count = panels.shape[0]
    if (panels.shape[1], panels.shape[2], sums.shape[0], sums.shape[1]) != (
        depth, PANEL, rows, count * PANEL
    ):
        raise ValueError("the matrices do not fit together")
    if rows and depth and count:
        with nogil:
            add_float_product(
                chosen, &inputs[0, 0], &panels[0, 0, 0], &sums[0, 0], rows, depth, count
            )


def add_bytes(
    const float[:, ::1] inputs not None,
    const int8_t[:, :, ::1] panels not None,
    const float[:, ::1] units not None,
    float[:, ::1] sums not None,
    bint afresh=False,
):
    """Adds an int8 matrix product to `sums`.

    The shapes are those of `add_floats`, except that `panels` is (panels, quads, PANEL_WIDTH *
    QUAD_DEPTH). `units` has scales, totals and biases. With `afresh`, the sums start from the
    biases.
    """
    cdef Py_ssize_t rows = inputs.shape[0], size = inputs.shape[1], count = panels.shape[0]
    cdef Py_ssize_t depth = (size + RUN - 1) // RUN * RUN
    if (
        not depth
        or (panels.shape[1] * QUAD, panels.shape[2]) != (depth, PANEL * QUAD)
        or (units.shape[0], units.shape[1]) != (3, count * PANEL)
        or (sums.shape[0], sums.shape[1]) != (rows, count * PANEL)
    ):
        raise ValueError("the matrices do not fit together")
    if not (rows and count):
        return
    cdef bytearray room = bytearray(BYTE_BLOCK * depth)
    cdef uint8_t* rounded = room
    cdef ByteLayer layer
    layer.weights, layer.scales, layer.totals = &panels[0, 0, 0], &units[0, 0], &units[1, 0]
    layer.bias = &units[2, 0] if afresh else NULL
    layer.inputs, layer.depth, layer.panels = size, depth, count
    with nogil:
        add_byte_product(chosen, &layer, &inputs[0, 0], &sums[0, 0], rows, rounded)


def step_cell(
    float[:, ::1] gates not None, float[:, ::1] memory not None, float[:, ::1] hidden not None
):
    """Update (rows, size) `memory` and `hidden` from (rows, 4 * size) `gates`, which it uses up."""
    cdef Py_ssize_t rows = hidden.shape[0], size = hidden.shape[1]
    if (gates.shape[0], gates.shape[1], memory.shape[0], memory.shape[1]) != (
        rows, 4 * size, rows, size
    ):
        raise ValueError("the matrices do not fit together")
    if rows and size:
        with nogil:
            step_cell_rows(chosen, &gates[0, 0], &memory[0, 0], &hidden[0, 0], rows, size)
