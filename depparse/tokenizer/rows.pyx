"""The loops over a text's characters: joining them into rows, hashing runs, and cutting tokens."""

from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_FromStringAndSize
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t

import numpy as np

from depparse.features.spelling import character_shape, hash_text

cpdef enum Role:
    SPACE, BASE, MARK, INVISIBLE, FLAG_HALF

cdef enum:
    JOINER = 0x200D
    PLACES = 64
    KNOWN = 1024  # characters whose description is at hand
    COLUMNS = 7

cdef uint32_t[PLACES] WEIGHTS = [hash_text(f"place {place}") | 1 for place in range(PLACES)]
cdef uint32_t[3] LETTERS = list(map(hash_text, "Xxo")), INNER_MARKS = list(map(hash_text, ".,:"))
cdef uint32_t DIGIT = hash_text(character_shape("0"))
cdef uint32_t[KNOWN][4] known  # a code point, and its description
for _slot in range(KNOWN):
    known[_slot][0] = _slot + 1  # which belongs in another slot


cdef class CharacterRows:
    """A text as rows, each with a value and a kind. Row i starts at `offsets[i]`.

    `describe` gives a code point's role, value and kind, and must always give the same.
    """

    cdef readonly str text
    cdef Py_ssize_t size
    cdef object memory
    cdef Py_ssize_t* starts
    cdef uint32_t* _values
    cdef uint32_t* kinds
    cdef uint8_t* is_space

    def __cinit__(self, str text not None, describe):
        cdef Py_ssize_t room = len(text) + 1
        self.text = text
        self.memory = PyByteArray_FromStringAndSize(NULL, room * (sizeof(Py_ssize_t) + 9))
        self.starts = <Py_ssize_t*>PyByteArray_AS_STRING(self.memory)
        self._values = <uint32_t*>(self.starts + room)
        self.kinds = self._values + room
        self.is_space = <uint8_t*>(self.kinds + room)
        self._read(describe)

    cdef _read(self, describe):
        cdef Py_ssize_t place, count = 0
        cdef const void* data = PyUnicode_DATA(self.text)
        cdef int width = PyUnicode_KIND(self.text)
        cdef uint32_t* entry
        cdef uint32_t code, previous = 0, role, value, kind
        cdef bint is_space = True, is_second_half = False, awaits_half = False, joins
        for place in range(len(self.text)):
            code = PyUnicode_READ(width, data, place)
            entry = known[code % KNOWN]
            if entry[0] != code:
                role, value, kind = describe(code)
                entry[0], entry[1], entry[2], entry[3] = code, role, value, kind
            role = entry[1]
            is_space = is_space if role == INVISIBLE else role == SPACE
            is_second_half = awaits_half and role == FLAG_HALF
            awaits_half = role == FLAG_HALF and not is_second_half
            joins = role == MARK or role == INVISIBLE or is_second_half or previous == JOINER
            if count and self.is_space[count - 1] == is_space and (is_space or joins):
                self._values[count - 1] += 0 if is_space else entry[2]
            else:
                self.starts[count], self.is_space[count] = place, is_space
                self._values[count] = 1 if is_space else entry[2]
                self.kinds[count] = 1 if is_space else entry[3]
                count += 1
            previous = code
        self.starts[count], self.size = len(self.text), count

    @property
    def offsets(self):
        """The offset of each row, and then the text's end."""
        return _read_only(np.frombuffer(self.memory, np.intp, self.size + 1))

    @property
    def values(self):
        cdef Py_ssize_t start = <char*>self._values - <char*>self.starts
        return np.frombuffer(self.memory, np.uint32, self.size, start)

    def features(self, list by_offset not None):
        """A column of the rows for each of CHARACTER_COLUMNS, and then for each of `by_offset`."""
        result = np.empty((COLUMNS + len(by_offset), self.size), np.uint32)
        cdef uint32_t[:, ::1] columns = result
        cdef const uint8_t[::1] given
        cdef Py_ssize_t row, index, size = self.size
        if not size:
            return result
        cdef uint32_t* first = &columns[0, 0]
        cdef uint32_t* classes = first + size  # until the kinds go there
        for row in range(size):
            classes[row] = 0 if _is_among(self.kinds[row], LETTERS) else self.kinds[row]
        _hash_runs(self._values, classes, size, False, first + 2 * size, first + 3 * size)
        for row in range(size):
            classes[row] = self.is_space[row]
        _hash_runs(self.kinds, classes, size, True, first + 6 * size, first)
        _hash_runs(self._values, classes, size, False, first + 4 * size, first + 5 * size)
        for row in range(size):
            first[row], classes[row] = self._values[row], self.kinds[row]
        for index in range(len(by_offset)):
            given = by_offset[index]
            if len(given) != len(self.text):
                raise ValueError("a column does not fit the text")
            for row in range(size):
                first[(COLUMNS + index) * size + row] = given[self.starts[row]]
        return result

    def kind_pairs(self):
        """A hash of each row's kind and the next one's. The first follows the last."""
        result = np.empty(self.size, np.uint32)
        cdef uint32_t[::1] pairs = result
        cdef Py_ssize_t row
        for row in range(self.size):
            pairs[row] = self._kind_pair(row)
        return result

    cdef inline uint32_t _kind_pair(self, Py_ssize_t row) noexcept:
        return self.kinds[row] * WEIGHTS[0] + self.kinds[row + 1 if row + 1 < self.size else 0]

    def joining_marks(self):
        """The rows of lone symbols between letters or digits, as in `and/or`."""
        return np.array([row for row in range(self.size) if self._is_joining(row)], np.intp)

    cdef inline bint _is_joining(self, Py_ssize_t row) noexcept:
        if not 0 < row < self.size - 1 or self.is_space[row] or _is_word(self.kinds[row]):
            return False
        return _is_word(self.kinds[row - 1]) and _is_word(self.kinds[row + 1])

    def marked_chunks(self):
        """The spans of the chunks between spaces that have a stop, comma or colon inside."""
        cdef Py_ssize_t row, first = 0
        cdef bint has_mark = False
        cdef list spans = []
        for row in range(self.size + 1):
            if row == self.size or self.is_space[row]:
                if has_mark:
                    spans.append((self.starts[first], self.starts[row]))
                first, has_mark = row + 1, False
            elif row > first:
                has_mark |= _is_among(self.kinds[row - 1], INNER_MARKS)
        return spans

    def segments(self, list breaks not None):
        """The segment of each row, where breaks lie at these offsets, in rising order.

        The space that holds a break gets a segment of its own, so it reads like the text's end.
        """
        result = np.empty(self.size, np.int32)
        cdef int32_t[::1] segments = result
        cdef Py_ssize_t row, passed = 0, offset = breaks[0] if breaks else -1
        cdef int32_t number = 0
        cdef bint holds_break
        for row in range(self.size):
            holds_break = self.is_space[row] and (row == 0 or row == self.size - 1)
            while 0 <= offset < self.starts[row + 1]:
                holds_break, passed = True, passed + 1
                offset = breaks[passed] if passed < len(breaks) else -1
            segments[row] = number + holds_break
            number += 2 * holds_break
        return result

    def end_choices(self, const int32_t[::1] segments not None, bint inner_spaces):
        """The rows after which a token must end, and those after which it may."""
        self._check(len(segments))
        result = np.empty((2, self.size), bool)
        cdef uint8_t[:, ::1] flags = result
        cdef Py_ssize_t row
        cdef bint must, is_visible
        for row in range(self.size):
            must = row + 1 == self.size or segments[row + 1] != segments[row]
            must = must or (self.is_space[row + 1] and not inner_spaces)
            is_visible = not self.is_space[row]
            flags[0, row], flags[1, row] = must & is_visible, (not must) & is_visible
        return result[0], result[1]

    def apply_rules(
        self,
        uint8_t[::1] is_end not None,
        uint8_t[::1] is_open not None,
        const int8_t[::1] decisions not None,
        const uint32_t[::1] solid_pairs not None,
    ):
        """Closes the open rows that a decision at their end's offset, or a solid pair, settles."""
        self._check(len(is_end), len(is_open))
        if len(decisions) <= len(self.text):
            raise ValueError("the decisions do not fit the text")
        cdef Py_ssize_t row
        cdef uint32_t pair, last_solid = 0
        cdef bint has_solid = False
        for row in range(self.size):
            if not is_open[row]:
                continue
            pair = self._kind_pair(row)
            if decisions[self.starts[row + 1]]:
                is_end[row], is_open[row] = decisions[self.starts[row + 1]] > 0, False
            elif (has_solid and pair == last_solid) or _is_listed(pair, solid_pairs):
                is_open[row], last_solid, has_solid = False, pair, True

    def apply_scores(
        self,
        uint8_t[::1] is_end not None,
        const uint8_t[::1] is_open not None,
        const int32_t[:, ::1] scores not None,
        const uint32_t[::1] even_marks not None,
    ):
        """Settles each open row by its scores for going on and for ending.

        Both sides of an even mark go by the sum of their margins.
        """
        self._check(len(is_end), len(is_open))
        cdef Py_ssize_t row, taken = 0
        cdef int64_t margin = 0, before
        for row in range(self.size):
            if not is_open[row]:
                continue
            if taken == scores.shape[0] or scores.shape[1] != 2:
                raise ValueError("the scores do not fit the open rows")
            before, margin = margin, <int64_t>scores[taken, 1] - scores[taken, 0]
            is_end[row], taken = margin > 0, taken + 1
            if self._is_joining(row) and is_open[row - 1]:
                if _is_listed(self._values[row], even_marks):
                    is_end[row - 1] = is_end[row] = before + margin > 0

    def tokens(
        self,
        const int32_t[::1] segments not None,
        const uint8_t[::1] is_end not None,
        Py_ssize_t longest,
    ):
        """The start, end and segment of each token, from the rows after which one ends.

        A token also ends after the `longest` number of visible rows.
        """
        self._check(len(segments), len(is_end))
        cdef Py_ssize_t row, visible = 0, count = 0, start = 0
        cdef int32_t segment = 0
        for row in range(self.size):
            if not self.is_space[row]:
                visible += 1
                if is_end[row] or visible == longest:
                    count, visible = count + 1, 0
        arrays = np.empty(count, np.intp), np.empty(count, np.intp), np.empty(count, np.int32)
        cdef Py_ssize_t[::1] starts = arrays[0], ends = arrays[1]
        cdef int32_t[::1] own = arrays[2]
        count = visible = 0
        for row in range(self.size):
            if self.is_space[row]:
                continue
            if not visible:
                start, segment = self.starts[row], segments[row]
            visible += 1
            if is_end[row] or visible == longest:
                starts[count], ends[count], own[count] = start, self.starts[row + 1], segment
                count, visible = count + 1, 0
        return arrays

    cdef _check(self, Py_ssize_t size, Py_ssize_t other=-1):
        if size != self.size or other not in (-1, self.size):
            raise ValueError("the arrays do not fit the rows")


cdef _read_only(array):
    array.flags.writeable = False  # since the loops index by it unchecked
    return array


cdef inline bint _is_among(uint32_t kind, const uint32_t* three) noexcept:
    return (kind == three[0]) | (kind == three[1]) | (kind == three[2])


cdef inline bint _is_word(uint32_t kind) noexcept:
    return _is_among(kind, LETTERS) or kind == DIGIT


cdef inline bint _is_listed(uint32_t wanted, const uint32_t[::1] few) noexcept:
    cdef Py_ssize_t index
    for index in range(few.shape[0]):
        if few[index] == wanted:
            return True
    return False


cdef void _hash_runs(
    const uint32_t* values, const uint32_t* classes, Py_ssize_t size, bint skips_repeats,
    uint32_t* hashes, uint32_t* places,
) noexcept:
    """For each row, a hash of its whole run of rows with one class, and its place in that run."""
    cdef Py_ssize_t row, other, first = 0
    cdef uint32_t total = 0, place = 0
    for row in range(size):
        places[row] = place
        if not (skips_repeats and row > first and values[row] == values[row - 1]):
            total += values[row] * WEIGHTS[place % PLACES]
            place += 1
        if row + 1 == size or classes[row + 1] != classes[row]:
            for other in range(first, row + 1):
                hashes[other] = total
            first, total, place = row + 1, 0, 0
