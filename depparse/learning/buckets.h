/* A hash table's bucket, which fills one cache line; the search in it; and sums of weights. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "../features/hashing.h"

enum {
    SLOTS = 8,
    NARROW = 4,  /* this many weights of a byte each fit in a payload */
    CHUNK = 128, /* keys at a time */
    AHEAD = 2,   /* lanes between a bucket's request and its use */
    LISTED = 8,  /* a key with more weights than this has a whole row of them */
    /* Such a key's payload is where its entries start, a flag for a row, and their number. */
    START_SHIFT = 5,
    IS_ROW = 16,
    BLOCK = 32 /* a row comes in whole blocks of this many weights */
};

/* Keys rise through the whole table, and a full bucket spills into the next. Key 0 is free. */
typedef struct {
    uint32_t keys[SLOTS], payloads[SLOTS];
} Bucket;

typedef struct {
    uint16_t label;
    int16_t weight;
} Entry;

/* Where labels and weights fit in a byte, entries and rows take half the room in the cache. */
typedef struct {
    uint8_t label;
    int8_t weight;
} ByteEntry;

typedef struct {
    Lines buckets;
    const void *entries; /* NULL if the payloads hold the weights themselves */
    int width, in_bytes;
} Weights;

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

static inline const Bucket *home_of(const Weights *table, uint32_t key) {
    return (const Bucket *)line_of(table->buckets, key);
}

static inline const Bucket *past_spills(const Bucket *bucket, uint32_t key) {
    while (bucket->keys[SLOTS - 1] - 1 < key - 1) bucket++; /* less one, a free key is the last */
    return bucket;
}

/* The key's payload, or 0. A wrongly guessed branch would cost more than comparing all the keys. */
static inline uint32_t find_payload(const Bucket *bucket, uint32_t key) {
    bucket = past_spills(bucket, key);
#if defined(__SSE2__) || defined(_M_X64)
    const __m128i *quarters = (const __m128i *)bucket, wanted = _mm_set1_epi32((int)key);
    __m128i found = _mm_or_si128(_mm_and_si128(_mm_cmpeq_epi32(quarters[0], wanted), quarters[2]),
                                 _mm_and_si128(_mm_cmpeq_epi32(quarters[1], wanted), quarters[3]));
    found = _mm_or_si128(found, _mm_shuffle_epi32(found, _MM_SHUFFLE(1, 0, 3, 2)));
    found = _mm_or_si128(found, _mm_shuffle_epi32(found, _MM_SHUFFLE(2, 3, 0, 1)));
    return (uint32_t)_mm_cvtsi128_si32(found);
#elif defined(__aarch64__)
    const uint32x4_t wanted = vdupq_n_u32(key);
    const uint32_t *keys = bucket->keys, *payloads = bucket->payloads;
    const uint32x4_t low = vandq_u32(vceqq_u32(vld1q_u32(keys), wanted), vld1q_u32(payloads));
    const uint32x4_t high = vandq_u32(vceqq_u32(vld1q_u32(keys + 4), wanted), vld1q_u32(payloads + 4));
    return vmaxvq_u32(vorrq_u32(low, high));
#else
    uint32_t found = 0;
    for (int slot = 0; slot < SLOTS; slot++)
        found |= bucket->payloads[slot] & -(uint32_t)(bucket->keys[slot] == key);
    return found;
#endif
}

/* A label's place in a row of bytes. The halves of a block alternate, so shifts can part them. */
static inline ptrdiff_t byte_of_label(size_t label) {
    return label / BLOCK * BLOCK + label % (BLOCK / 2) * 2 + label % BLOCK / (BLOCK / 2);
}

/* Rows of bytes are summed a block at a time. A chunk's are sure to fit in 16 bits. */
static inline void add_byte_rows(const void *const *rows, int count, int width, int32_t *scores) {
    for (ptrdiff_t first = 0; first < width; first += BLOCK) {
        const ptrdiff_t lanes = width - first < BLOCK ? width - first : BLOCK;
#if defined(__GNUC__) /* which would keep an array of sums in memory, not in registers */
        typedef int16_t Half __attribute__((vector_size(BLOCK), aligned(2), may_alias));
        Half even = {0}, odd = {0};
        for (int row = 0; row < count; row++) {
            const Half pairs = *(const Half *)((const int8_t *)rows[row] + first);
            even += pairs << 8 >> 8, odd += pairs >> 8;
        }
        int16_t sums[BLOCK];
        ((Half *)sums)[0] = even, ((Half *)sums)[1] = odd;
#else
        int16_t sums[BLOCK] = {0};
        for (int row = 0; row < count; row++)
            for (int lane = 0; lane < BLOCK; lane++)
                sums[lane] += ((const int8_t *)rows[row])[first + byte_of_label(lane)];
#endif
        for (ptrdiff_t lane = 0; lane < lanes; lane++) scores[first + lane] += sums[lane];
    }
}

static inline void add_short_rows(const void *const *rows, int count, int width, int32_t *scores) {
    for (int row = 0; row < count; row++)
        for (ptrdiff_t label = 0; label < width; label++)
            scores[label] += ((const int16_t *)rows[row])[label];
}

static inline void add_inline_weights(const uint32_t *payloads, int count, int width,
                                      int32_t *scores) {
    int32_t sums[NARROW] = {0};
    for (int index = 0; index < count; index++) {
        sums[0] += (int32_t)(payloads[index] << 24) >> 24;
        sums[1] += (int32_t)(payloads[index] << 16) >> 24;
        sums[2] += (int32_t)(payloads[index] << 8) >> 24;
        sums[3] += (int32_t)payloads[index] >> 24;
    }
    for (int label = 0; label < width; label++) scores[label] += sums[label];
}

/* The entries are first copied end to end, so that no branch depends on a key's count. */
#define DEFINE_ADDITION(name, Entry, add_rows)                                                    \
    static inline void name(Weights table, const uint32_t *payloads, int count, int32_t *scores) { \
        Entry listed[CHUNK * LISTED];                                                             \
        const void *rows[CHUNK];                                                                  \
        int entry_count = 0, row_count = 0;                                                       \
        for (int index = 0; index < count; index++) {                                             \
            rows[row_count] = (const Entry *)table.entries + (payloads[index] >> START_SHIFT);    \
            memcpy(listed + entry_count, rows[row_count], LISTED * sizeof(Entry));                \
            entry_count += payloads[index] & (IS_ROW - 1);                                        \
            row_count += (payloads[index] & IS_ROW) != 0;                                         \
        }                                                                                         \
        const size_t row_size = table.width * sizeof(Entry) / 2;                                  \
        for (int row = 0; row_size > LINE && row < row_count; row++) {                            \
            PREFETCH((const char *)rows[row] + LINE);                                             \
            PREFETCH((const char *)rows[row] + row_size - 1);                                     \
        }                                                                                         \
        for (int index = 0; index < entry_count; index++)                                         \
            scores[listed[index].label] += listed[index].weight;                                  \
        add_rows(rows, row_count, table.width, scores);                                           \
    }
DEFINE_ADDITION(add_entries, Entry, add_short_rows)
DEFINE_ADDITION(add_byte_entries, ByteEntry, add_byte_rows)

/* Some examples side by side, as keys[count][step]. One example alone has a step of 1, and its
 * buckets were requested as it was hashed. */
typedef struct {
    const uint32_t *keys;
    int step, count, lanes;
} Chunk;

static inline void request_first_lanes(const Weights *table, Chunk chunk) {
    for (int lane = 0; chunk.step > 1 && lane < AHEAD && lane < chunk.lanes; lane++)
        for (int index = 0; index < chunk.count; index++)
            PREFETCH(home_of(table, chunk.keys[index * chunk.step + lane]));
}

/* Gives a lane's key, and requests the bucket of the same template for a later lane. */
static inline uint32_t next_key(const Weights *table, Chunk chunk, int lane, ptrdiff_t index) {
    const uint32_t *key = chunk.keys + index * chunk.step + lane;
    if (chunk.step > 1) PREFETCH(home_of(table, key[lane + AHEAD < chunk.lanes ? AHEAD : 0]));
    return *key;
}

/* The first line of any entries is requested at once. */
static inline void find_payloads(Weights table, Chunk chunk, int lane, uint32_t *payloads) {
    for (ptrdiff_t index = 0; index < chunk.count; index++) {
        const uint32_t key = next_key(&table, chunk, lane, index);
        const uint32_t payload = payloads[index] = find_payload(home_of(&table, key), key);
        const size_t start = (size_t)(payload >> START_SHIFT) << (table.in_bytes ? 1 : 2);
        if (table.entries) PREFETCH((const char *)table.entries + start);
    }
}

/* scores[lanes][width] += the weights of up to CHUNK keys in each lane.
 * The search runs a lane ahead of the sums, so that neither waits for memory. */
static inline void add_chunk(const Weights *table, Chunk chunk, int32_t *scores) {
    uint32_t payloads[2][CHUNK];
    request_first_lanes(table, chunk);
    if (chunk.lanes) find_payloads(*table, chunk, 0, payloads[0]);
    for (int lane = 0; lane < chunk.lanes; lane++, scores += table->width) {
        if (lane + 1 < chunk.lanes) find_payloads(*table, chunk, lane + 1, payloads[~lane & 1]);
        if (table->in_bytes) add_byte_entries(*table, payloads[lane & 1], chunk.count, scores);
        else if (table->entries) add_entries(*table, payloads[lane & 1], chunk.count, scores);
        else add_inline_weights(payloads[lane & 1], chunk.count, table->width, scores);
    }
}

#if defined(__GNUC__)
/* The same for a narrow table. Each slot keeps its own sums, so no payload need be picked out. */
static inline void add_slots(Weights table, Chunk chunk, int32_t *scores) {
    typedef uint32_t Slots __attribute__((vector_size(4 * SLOTS), may_alias));
    typedef int16_t Halves __attribute__((vector_size(4 * SLOTS)));
    request_first_lanes(&table, chunk);
    for (int lane = 0; lane < chunk.lanes; lane++, scores += table.width) {
        Halves even = {0}, odd = {0};
        for (ptrdiff_t index = 0; index < chunk.count; index++) {
            const uint32_t key = next_key(&table, chunk, lane, index);
            const Slots *slots = (const Slots *)past_spills(home_of(&table, key), key);
            const Slots found = (Slots)(slots[0] == key) & slots[1];
            even += (Halves)found << 8 >> 8, odd += (Halves)found >> 8;
        }
        for (int label = 0; label < table.width; label++)
            for (int half = label / 2; half < 2 * SLOTS; half += 2)
                scores[label] += label % 2 ? odd[half] : even[half];
    }
}
#else
#define add_slots(table, chunk, scores) add_chunk(&table, chunk, scores)
#endif

WITH_AVX2 static void add_chunk_avx2(const Weights *table, Chunk chunk, int32_t *scores) {
    if (table->entries) add_chunk(table, chunk, scores);
    else add_slots(*table, chunk, scores);
}
