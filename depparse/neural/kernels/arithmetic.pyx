"""Checked calls into the headers. They use the last of LEVELS, unless a test chooses another."""

cimport cython
from libc.stdint cimport int8_t, uint8_t
from libc.string cimport memcpy, memset

cdef extern from "processors.h" nogil:
    int PANEL
    const char** LEVEL_NAMES
    int best_level()

cdef extern from "cell.h" nogil:
    void step_cell_rows(int, const float*, float*, float*, Py_ssize_t, Py_ssize_t)

cdef extern from "floats.h" nogil:
    void add_float_product(
        int, const float*, Py_ssize_t, const float*, float*, Py_ssize_t, Py_ssize_t, Py_ssize_t
    )

cdef extern from "bytes.h" nogil:
    int QUAD, RUN, TOP_INPUT, BYTE_BLOCK

    ctypedef struct ByteLayer:
        const int8_t* weights
        const float* scales
        const float* totals
        Py_ssize_t inputs, depth, panels

    ctypedef void (*ByteProduct)(
        const ByteLayer*, const float*, const float*, Py_ssize_t, float*, Py_ssize_t, uint8_t*
    )
    ByteProduct* BYTE_PRODUCTS

cdef extern from "Python.h":
    bytes PyBytes_FromStringAndSize(const char*, Py_ssize_t)

cdef enum:
    LINE = 64  # bytes in a cache line
    STEP_ROWS = 128  # sentences in an LSTM's step: its sums then stay in the processor's cache

PANEL_WIDTH, QUAD_DEPTH, RUN_DEPTH, LARGEST_INPUT = PANEL, QUAD, RUN, TOP_INPUT
MAX_STEP_ROWS = STEP_ROWS
LEVELS = tuple([LEVEL_NAMES[level].decode("ascii") for level in range(best_level() + 1)])
cdef int chosen = best_level()


def use_level(int level):
    global chosen
    if not 0 <= level < len(LEVELS):
        raise ValueError("this processor has no such level")
    chosen = level


@cython.final
cdef class Product:
    """A matrix in panels, with a bias, by which rows are multiplied. A `basis` is applied first.

    `panels` is (panels, inputs, PANEL_WIDTH) floats. Or it is (panels, quads, PANEL_WIDTH *
    QUAD_DEPTH) bytes, and `units` has each output's scale and total. A row of results has `width`.
    """

    cdef readonly Py_ssize_t inputs, width
    cdef Product basis
    cdef const float[::1] bias
    cdef const float[:, :, ::1] floats
    cdef const int8_t[:, :, ::1] packed
    cdef const float[:, ::1] units
    cdef ByteLayer layer
    cdef Py_ssize_t room  # bytes that `apply` needs

    def __cinit__(self, Py_ssize_t inputs, panels, bias, units=None, Product basis=None):
        cdef Py_ssize_t depth = (inputs + RUN - 1) // RUN * RUN, count = len(panels)
        self.inputs, self.width, self.bias, self.basis = inputs, count * PANEL, bias, basis
        self.layer.inputs, self.layer.depth, self.layer.panels = inputs, depth, count
        if units is None:
            self.floats, fits = panels, panels.shape[1:] == (inputs, PANEL)
        else:
            self.packed, self.units = panels, units
            fits = (*panels.shape[1:], *units.shape) == (depth // QUAD, PANEL * QUAD, 2, self.width)
        if not (fits and inputs > 0 and 0 < len(bias) == self.width):
            raise ValueError("the matrices do not fit together")
        if units is not None:
            self.layer.weights = &self.packed[0, 0, 0]
            self.layer.scales, self.layer.totals = &self.units[0, 0], &self.units[1, 0]
        self.room = BYTE_BLOCK * depth
        if basis is not None:
            if basis.width < inputs:
                raise ValueError("a layer does not fit its basis")
            self.inputs = basis.inputs
            self.room = BYTE_BLOCK * basis.width * sizeof(float) + max(self.room, basis.room)

    def fill(self, const float[:, ::1] rows not None, float[:, ::1] sums not None):
        """Sets the (rows, width) sums to the products and the bias."""
        if (rows.shape[1], sums.shape[0], sums.shape[1]) != (self.inputs, len(rows), self.width):
            raise ValueError("a layer does not fit its inputs")
        cdef bytes memory = _memory(self.room)
        cdef char* room = _aligned(memory)
        if len(rows):
            with nogil:
                self.apply(&rows[0, 0], self.inputs, &sums[0, 0], rows.shape[0], True, room)

    cdef void apply(
        self, const float* rows, Py_ssize_t stride, float* sums, Py_ssize_t count, bint afresh,
        char* room,
    ) noexcept nogil:
        """Adds the products to the sums, which `afresh` start from the bias."""
        cdef Py_ssize_t size, narrow = 0 if self.basis is None else self.basis.width
        cdef char* rest = room + BYTE_BLOCK * narrow * sizeof(float)
        while count > 0:
            size = min(count, BYTE_BLOCK)
            if narrow:
                self.basis.apply(rows, stride, <float*>room, size, True, rest)
                self._block(<float*>room, narrow, sums, size, afresh, rest)
            else:
                self._block(rows, stride, sums, size, afresh, rest)
            rows, sums, count = rows + size * stride, sums + size * self.width, count - size

    cdef void _block(
        self, const float* rows, Py_ssize_t stride, float* sums, Py_ssize_t count, bint afresh,
        char* room,
    ) noexcept nogil:
        cdef const float* bias = &self.bias[0] if afresh else NULL
        cdef Py_ssize_t row
        if self.layer.weights:
            BYTE_PRODUCTS[chosen](&self.layer, bias, rows, stride, sums, count, <uint8_t*>room)
            return
        for row in range(count * afresh):
            memcpy(sums + row * self.width, bias, self.width * sizeof(float))
        add_float_product(
            chosen, rows, stride, &self.floats[0, 0, 0], sums, count, self.layer.inputs,
            self.layer.panels,
        )


def run_lstm(
    Product incoming,
    Product recurrent not None,
    const float[:, ::1] inputs not None,
    const Py_ssize_t[::1] chosen_rows,
    const Py_ssize_t[::1] edges not None,
    bint backwards,
    float[:, ::1] outputs not None,
):
    """Fills one half of each row of `outputs`: the second if the steps run `backwards`.

    Step i has the rows from `edges[i]` to the next edge, and no more of them than the step before.
    Their gates are the `incoming` product of `inputs`, or with None the `chosen_rows` of those.
    """
    cdef Py_ssize_t size = recurrent.inputs, width = recurrent.width, steps = edges.shape[0] - 1
    _check_steps(edges, outputs.shape[0])
    if incoming is None:
        fits = inputs.shape[1] == width and len(chosen_rows) == len(outputs)
        fits = fits and _are_below(chosen_rows, inputs.shape[0])
    else:
        fits = (len(inputs), inputs.shape[1]) == (len(outputs), incoming.inputs)
        fits = fits and incoming.width == width
    if not fits or (width, outputs.shape[1]) != (4 * size, 2 * size):
        raise ValueError("an LSTM's weights do not fit together")
    cdef Py_ssize_t tallest = edges[1], floats = STEP_ROWS * width + 2 * STEP_ROWS * size
    cdef Py_ssize_t most = max(recurrent.room, 0 if incoming is None else incoming.room)
    cdef bytes held = _memory(floats * sizeof(float) + most)
    cdef float* gates = <float*>_aligned(held)
    cdef float* memory = gates + STEP_ROWS * width
    cdef float* hidden = memory + STEP_ROWS * size
    cdef char* room = <char*>(gates + floats)
    cdef Py_ssize_t turn, step, first, count, row, running = 0, low = 0, high = 0
    with nogil:
        memset(memory, 0, tallest * size * sizeof(float))
        for turn in range(steps):
            step = steps - 1 - turn if backwards else turn
            first, count = edges[step], edges[step + 1] - edges[step]
            if not low <= first <= high - count:  # short steps share one product of their inputs
                low, high = _span_from(edges, step, backwards)
                if incoming is not None:
                    incoming.apply(&inputs[low, 0], inputs.shape[1], gates, high - low, True, room)
                else:
                    for row in range(high - low):
                        memcpy(
                            gates + row * width, &inputs[chosen_rows[low + row], 0],
                            width * sizeof(float),
                        )
            running = min(running, count)  # the others start here, with nothing to remember
            recurrent.apply(hidden, size, gates + (first - low) * width, running, False, room)
            step_cell_rows(chosen, gates + (first - low) * width, memory, hidden, count, size)
            for row in range(count):
                memcpy(
                    &outputs[first + row, backwards * size], hidden + row * size,
                    size * sizeof(float),
                )
            running = count


cdef (Py_ssize_t, Py_ssize_t) _span_from(
    const Py_ssize_t[::1] edges, Py_ssize_t step, bint backwards
) noexcept nogil:
    """The rows of this step and of as many of the next as there is room for."""
    cdef Py_ssize_t first = step, last = step + 1
    while backwards and first and edges[last] - edges[first - 1] <= STEP_ROWS:
        first -= 1
    while not backwards and last + 1 < len(edges) and edges[last + 1] - edges[first] <= STEP_ROWS:
        last += 1
    return edges[first], edges[last]


cdef _check_steps(const Py_ssize_t[::1] edges, Py_ssize_t rows):
    cdef Py_ssize_t step, most = STEP_ROWS
    if len(edges) < 2 or edges[0] or edges[len(edges) - 1] != rows:
        raise ValueError("the steps do not cover the rows")
    for step in range(len(edges) - 1):
        if not 0 < edges[step + 1] - edges[step] <= most:
            raise ValueError("a step has more rows than the one before, or none")
        most = edges[step + 1] - edges[step]


cdef bint _are_below(const Py_ssize_t[::1] numbers, Py_ssize_t limit) noexcept:
    cdef Py_ssize_t place
    for place in range(len(numbers)):
        if not 0 <= numbers[place] < limit:
            return False
    return True


cdef bytes _memory(Py_ssize_t size):
    """Room for one call, so that threads can share a layer. It is not cleared."""
    return PyBytes_FromStringAndSize(NULL, size + LINE)


cdef char* _aligned(bytes memory) noexcept:
    cdef char* start = memory
    return start + (0 - <size_t>start) % LINE
