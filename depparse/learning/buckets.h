/* A hash table's bucket, which fills one cache line; the search in it; and the sum of rows. */
#include <stdint.h>
#include <string.h>

enum { SLOTS = 8 };

/* Keys rise through the whole table, and a full bucket spills into the next. Key 0 is free. */
typedef struct {
    uint32_t keys[SLOTS], payloads[SLOTS];
} Bucket;

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#endif

/* The key's payload, or 0. A wrongly guessed branch would cost more than comparing all the keys. */
static inline uint32_t find_payload(const Bucket *bucket, uint32_t key) {
    while (bucket->keys[SLOTS - 1] - 1 < key - 1) bucket++; /* less one, a free key is the last */
#if defined(__SSE2__) || defined(_M_X64)
    const __m128i *quarters = (const __m128i *)bucket, wanted = _mm_set1_epi32((int)key);
    __m128i found = _mm_or_si128(_mm_and_si128(_mm_cmpeq_epi32(quarters[0], wanted), quarters[2]),
                                 _mm_and_si128(_mm_cmpeq_epi32(quarters[1], wanted), quarters[3]));
    found = _mm_or_si128(found, _mm_shuffle_epi32(found, _MM_SHUFFLE(1, 0, 3, 2)));
    found = _mm_or_si128(found, _mm_shuffle_epi32(found, _MM_SHUFFLE(2, 3, 0, 1)));
    return (uint32_t)_mm_cvtsi128_si32(found);
#else
    uint32_t found = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        found |= bucket->payloads[slot] & -(uint32_t)(bucket->keys[slot] == key);
    return found;
#endif
}

/* Adds rows of weights to the scores. `safe` rows at a time are sure to fit in 16 bits. */
enum { BLOCK = 32 };
static inline void add_rows(const int16_t *const *rows, int count, int safe, int width,
                            int32_t *scores) {
    for (int done = 0; done < count; done += safe)
        for (int first = 0; first < width; first += BLOCK) {
            const int lanes = width - first < BLOCK ? width - first : BLOCK;
            int16_t sums[BLOCK] = {0};
            for (int row = done; row < count && row < done + safe; row++) {
                int16_t weights[BLOCK];
                memcpy(weights, rows[row] + first, sizeof weights);
                for (int lane = 0; lane < BLOCK; lane++) sums[lane] += weights[lane];
            }
            for (int lane = 0; lane < lanes; lane++) scores[first + lane] += sums[lane];
        }
}
