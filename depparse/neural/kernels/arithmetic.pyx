"""Checked calls into the headers. They use the last of LEVELS, unless a test chooses another."""

cimport cython
from libc.stdint cimport int8_t, uint8_t
from libc.string cimport memcpy, memset

cdef extern from "processors.h" nogil:
    int PANEL
    const char** LEVEL_NAMES
    int best_level()
    void PREFETCH(const void*)

cdef extern from "cell.h" nogil:
    void step_cell(int, const float*, float*, float*, Py_ssize_t)

cdef extern from "floats.h" nogil:
    void add_float_product(
        int, const float*, Py_ssize_t, const float*, float*, Py_ssize_t, Py_ssize_t, Py_ssize_t
    )

cdef extern from "bytes.h" nogil:
    enum:
        QUAD, RUN, TOP_INPUT, BYTE_BLOCK

    ctypedef struct ByteLayer:
        const int8_t* weights
        const float* scales
        const float* totals
        Py_ssize_t inputs, depth, panels

    ctypedef void (*ByteProduct)(
        const ByteLayer*, const float**, const float*, Py_ssize_t, float*, Py_ssize_t, uint8_t*
    )
    ByteProduct* BYTE_PRODUCTS

cdef extern from "Python.h":
    bytes PyBytes_FromStringAndSize(const char*, Py_ssize_t)

cdef enum:
    LINE = 64  # bytes in a cache line
    STEP_ROWS = 128  # sentences in an LSTM's step: its sums then stay in the processor's cache
    ROWS_AHEAD = 8  # embeddings that are requested before they are needed

ctypedef fused Entry:
    int8_t
    float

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
                self.apply(&rows[0, 0], self.inputs, &sums[0, 0], rows.shape[0], NULL, room)

    cdef void apply(
        self, const float* rows, Py_ssize_t stride, float* sums, Py_ssize_t count,
        const float** starts, char* room,
    ) noexcept nogil:
        """Sets the sums to the products plus each row's `starts`, or with NULL plus the bias."""
        cdef Py_ssize_t done = 0, row, size, narrow = 0 if self.basis is None else self.basis.width
        cdef char* rest = room + BYTE_BLOCK * narrow * sizeof(float)
        cdef const float* biases[BYTE_BLOCK]
        cdef const float** own
        for row in range(min(count, BYTE_BLOCK)):
            biases[row] = &self.bias[0]
        while done < count:
            size, own = min(count - done, BYTE_BLOCK), starts + done if starts else biases
            if narrow:
                self.basis.apply(rows, stride, <float*>room, size, NULL, rest)
                self._block(<float*>room, narrow, sums, size, own, rest)
            else:
                self._block(rows, stride, sums, size, own, rest)
            rows, sums, done = rows + size * stride, sums + size * self.width, done + size

    cdef void _block(
        self, const float* rows, Py_ssize_t stride, float* sums, Py_ssize_t count,
        const float** starts, char* room,
    ) noexcept nogil:
        cdef Py_ssize_t row
        if self.layer.weights:
            BYTE_PRODUCTS[chosen](&self.layer, starts, rows, stride, sums, count, <uint8_t*>room)
            return
        for row in range(count):
            if starts[row] != sums + row * self.width:
                memcpy(sums + row * self.width, starts[row], self.width * sizeof(float))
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
    const Py_ssize_t[::1] places not None,
):
    """Fills one half of the rows `places` of `outputs`: the second if the steps run `backwards`.

    Step i has the rows from `edges[i]` to the next edge, and no more of them than the step before.
    Their gates are the `incoming` product of `inputs`, or with None the `chosen_rows` of those.
    In the first case the layer is residual: its inputs are added to its outputs.
    """
    cdef Py_ssize_t size = recurrent.inputs, width = recurrent.width, steps = edges.shape[0] - 1
    _check_steps(edges, places.shape[0])
    if incoming is None:
        fits = inputs.shape[1] == width and len(chosen_rows) == len(places)
        fits = fits and _are_below(chosen_rows, inputs.shape[0])
    else:
        fits = (len(inputs), inputs.shape[1]) == (len(places), incoming.inputs)
        fits = fits and (incoming.inputs, incoming.width) == (2 * size, width)
    fits = fits and _are_below(places, outputs.shape[0])
    if not fits or (width, outputs.shape[1]) != (4 * size, 2 * size):
        raise ValueError("an LSTM's weights do not fit together")
    cdef Py_ssize_t tallest = edges[1], floats = STEP_ROWS * width + 2 * STEP_ROWS * size
    cdef Py_ssize_t most = max(recurrent.room, 0 if incoming is None else incoming.room)
    cdef bytes held = _memory(floats * sizeof(float) + most)
    cdef float* gates = <float*>_aligned(held)
    cdef float* memory = gates + STEP_ROWS * width
    cdef float* hidden = memory + STEP_ROWS * size
    cdef char* room = <char*>(gates + floats)
    cdef const float* starts[STEP_ROWS]
    cdef float* own = gates
    cdef float* output
    cdef Py_ssize_t turn, step, first, count, row, running = 0, low = 0, high = 0
    cdef Py_ssize_t half = backwards * size
    with nogil:
        memset(memory, 0, tallest * size * sizeof(float))
        for turn in range(steps):
            step = steps - 1 - turn if backwards else turn
            first, count = edges[step], edges[step + 1] - edges[step]
            running = min(running, count)  # the others start here, with nothing to remember
            if incoming is None:
                for row in range(count):
                    starts[row] = &inputs[chosen_rows[first + row], 0]
                for row in range(running, count):
                    memcpy(own + row * width, starts[row], width * sizeof(float))
            else:
                if not low <= first <= high - count:  # short steps share a product of their inputs
                    low, high = _span_from(edges, step, backwards)
                    incoming.apply(&inputs[low, 0], 2 * size, gates, high - low, NULL, room)
                own = gates + (first - low) * width
                for row in range(running):
                    starts[row] = own + row * width
            recurrent.apply(hidden, size, own, running, starts, room)
            for row in range(count):
                output = &outputs[places[first + row], half]
                _prefetch(output, size * sizeof(float))  # which arrives while the cell computes
                step_cell(chosen, own + row * width, memory + row * size, hidden + row * size, size)
                if incoming is None:
                    memcpy(output, hidden + row * size, size * sizeof(float))
                else:
                    _add(&inputs[first + row, half], hidden + row * size, output, size)
            running = count


def sum_embeddings(
    const Entry[:, ::1] table not None,
    const float[::1] scales not None,
    const Py_ssize_t[:, ::1] rows not None,
    float[:, ::1] vectors not None,
    Py_ssize_t column,
):
    """Sets each vector, from that column on, to the sum of its `rows` of a table, each scaled."""
    cdef Py_ssize_t place, unit, count = rows.shape[1], width = table.shape[1]
    cdef Py_ssize_t size = len(rows) * count
    if (len(scales), len(vectors)) != (len(table), len(rows)) or not (
        0 <= column < column + width <= vectors.shape[1]
    ):
        raise ValueError("the embeddings do not fit together")
    if not size:
        return
    cdef const Py_ssize_t* chosen_rows = &rows[0, 0]
    cdef const Entry* entries
    cdef float* sums
    cdef float scale
    for place in range(size):
        if not 0 <= chosen_rows[place] < len(table):
            raise IndexError("a row lies outside the embeddings")
    for place in range(-ROWS_AHEAD, size):
        if place + ROWS_AHEAD < size:
            PREFETCH(&scales[chosen_rows[place + ROWS_AHEAD]])
            _prefetch(&table[chosen_rows[place + ROWS_AHEAD], 0], width * sizeof(Entry))
        if place < 0:
            continue
        entries, scale = &table[chosen_rows[place], 0], scales[chosen_rows[place]]
        sums = &vectors[place // count, column]
        if place % count == 0:
            memset(sums, 0, width * sizeof(float))
        for unit in range(width):
            sums[unit] += entries[unit] * scale


cdef inline void _prefetch(const void* row, Py_ssize_t byte_count) noexcept nogil:
    cdef Py_ssize_t line
    for line in range(byte_count // LINE + 1):
        PREFETCH(<const char*>row + line * LINE)


cdef inline void _add(
    const float* one, const float* other, float* sums, Py_ssize_t size
) noexcept nogil:
    cdef Py_ssize_t place
    for place in range(size):
        sums[place] = one[place] + other[place]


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
