/* Finds the tabs and line ends of a text, with no branch on the length of a cell. */
#include <stddef.h>
#include <stdint.h>

enum { LAST_EDGE = 10 /* the greatest character that is found */, SPARE_EDGES = 16 };

#if defined(__GNUC__) && defined(__SSE2__)
#include <emmintrin.h>

/* A bit for each of 16 characters, of one or two bytes each. */
static inline uint64_t edge_bits(const char *data, int width) {
    const __m128i *parts = (const __m128i *)data;
    __m128i bytes = _mm_loadu_si128(parts);
    if (width == 2) { /* packing saturates signed numbers, so they are first brought down to 255 */
        const __m128i most = _mm_set1_epi16(255), second = _mm_loadu_si128(parts + 1);
        bytes = _mm_packus_epi16(_mm_sub_epi16(bytes, _mm_subs_epu16(bytes, most)),
                                 _mm_sub_epi16(second, _mm_subs_epu16(second, most)));
    }
    const __m128i excess = _mm_subs_epu8(bytes, _mm_set1_epi8(LAST_EDGE));
    return (uint64_t)_mm_movemask_epi8(_mm_cmpeq_epi8(excess, _mm_setzero_si128()));
}

/* Goes through whole blocks of 64 characters. Gives the next free edge, and sets `done`. */
static inline int *edges_in_blocks(const char *data, int width, ptrdiff_t size, int *edges,
                                   ptrdiff_t *done) {
    ptrdiff_t at = 0;
    for (; width <= 2 && at + 64 <= size; at += 64) {
        uint64_t bits = 0;
        for (int part = 0; part < 64; part += 16)
            bits |= edge_bits(data + (at + part) * width, width) << part;
        while (bits) { /* a fixed number at a time, of which the last may be overwritten */
            int found = 0;
            for (int place = 0; place < SPARE_EDGES; place++) {
                edges[place] = (int)at + __builtin_ctzll(bits | 1ULL << 63);
                found += bits != 0;
                bits &= bits - 1;
            }
            edges += found;
        }
    }
    *done = at;
    return edges;
}
#else
#define edges_in_blocks(data, width, size, edges, done) (*(done) = 0, (edges))
#endif
