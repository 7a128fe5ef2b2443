/* The product of matrices in bytes. Its sums are exact, so every level gives the same bits.
 *
 * Each row of inputs is rounded to 0..127 on a scale of its own, so it does not depend on the
 * others. AVX2 sums a run's products in 16 bits, and layers.py keeps the weights small enough. */
#include "processors.h"

enum { QUAD = 4, RUN = 16, TOP_INPUT = 127, BYTE_BLOCK = 64, TALLEST = 8 };

typedef struct {
    const int8_t *weights;        /* [panels][depth / QUAD][PANEL][QUAD] */
    const float *scales, *totals; /* for each output: a weight's unit, and the sum of all */
    const float *bias;
    ptrdiff_t inputs, depth, panels; /* `depth` is `inputs` in whole runs */
} ByteLayer;

typedef struct {
    float low, step;
} Range;

typedef union {
    float number;
    int32_t with_sign;
    uint32_t without;
} Bits;

/* The ends of the range are found among the floats' bits, since only that loop is vectorised. As
 * signed numbers the highest is greatest, and as unsigned the lowest, if any is below zero. */
#define DEFINE_ROUNDING(name)                                                                     \
    static inline Range name(const float *in, ptrdiff_t size, uint8_t *out) {                     \
        Bits high = {.number = 0.f}, low = {.number = -0.f};                                      \
        for (ptrdiff_t i = 0; i < size; i++) {                                                    \
            const Bits own = {.number = in[i]};                                                   \
            high.with_sign = own.with_sign > high.with_sign ? own.with_sign : high.with_sign;     \
            low.without = own.without > low.without ? own.without : low.without;                  \
        }                                                                                         \
        Range range = {low.number, (high.number - low.number) / TOP_INPUT + 1e-20f};              \
        float factor = 1 / range.step;                                                            \
        for (ptrdiff_t i = 0; i < size; i++)                                                      \
            out[i] = (uint8_t)(int32_t)((in[i] - range.low) * factor + 0.5f);                     \
        return range;                                                                             \
    }

/* A tile is ROWS rows of `in` times one panel. Its sums go to sums[ROWS][PANEL]. */
static inline void tile_plain(const uint8_t *in, const int8_t *weights, ptrdiff_t depth,
                              int32_t *sums) {
    int32_t parts[PANEL * QUAD] = {0};
    for (ptrdiff_t k = 0; k < depth; k += QUAD, weights += PANEL * QUAD)
        for (int column = 0; column < PANEL; column++)
            for (int i = 0; i < QUAD; i++)
                parts[column * QUAD + i] += (int16_t)(in[k + i] * weights[column * QUAD + i]);
    for (int column = 0; column < PANEL; column++) {
        sums[column] = 0;
        for (int i = 0; i < QUAD; i++) sums[column] += parts[column * QUAD + i];
    }
}

#ifdef HAS_LEVELS
/* Two vectors of LANES outputs at a time. A run's products gather in `near`, and then in `far`. */
#define DEFINE_TILE(name, vector, LANES, ROWS, SPREAD, GATHER, CARRY)                             \
    static inline void name(const uint8_t *in, const int8_t *weights, ptrdiff_t depth,            \
                            int32_t *sums) {                                                      \
        for (int first = 0; first < PANEL; first += 2 * LANES) {                                  \
            vector far[ROWS][2] = {0};                                                            \
            const int8_t *quad = weights + first * QUAD;                                          \
            for (const uint8_t *run = in; run < in + depth; run += RUN) {                         \
                vector near[ROWS][2] = {0}, pair[2];                                              \
                UNROLLED for (int k = 0; k < RUN; k += QUAD, quad += PANEL * QUAD) {              \
                    UNROLLED for (int v = 0; v < 2; v++)                                          \
                        memcpy(&pair[v], quad + v * sizeof(vector), sizeof(vector));              \
                    UNROLLED for (int r = 0; r < ROWS; r++) {                                     \
                        float four; /* spread as a float, it takes no turn of Zen's arithmetic */ \
                        memcpy(&four, run + r * depth + k, QUAD);                                 \
                        UNROLLED for (int v = 0; v < 2; v++) {                                    \
                            GATHER(near[r][v], far[r][v], SPREAD(four), pair[v]);                 \
                        }                                                                         \
                    }                                                                             \
                }                                                                                 \
                UNROLLED for (int r = 0; r < ROWS; r++)                                           \
                    UNROLLED for (int v = 0; v < 2; v++) CARRY(near[r][v], far[r][v]);            \
            }                                                                                     \
            UNROLLED for (int r = 0; r < ROWS; r++)                                               \
                UNROLLED for (int v = 0; v < 2; v++)                                              \
                    memcpy(sums + r * PANEL + first + v * LANES, &far[r][v], sizeof(vector));     \
        }                                                                                         \
    }
#define UNROLLED _Pragma("GCC unroll 8")
/* Keeps the compiler from putting all the additions after all the products, and spilling those. */
#define IN_REGISTER(value) __asm__("" : "+v"(value))
#define GATHER256(near, far, in, weights)                                                         \
    near = _mm256_add_epi16(near, _mm256_maddubs_epi16(in, weights));                             \
    IN_REGISTER(near)
#define CARRY256(near, far) far = _mm256_add_epi32(far, _mm256_madd_epi16(near, _mm256_set1_epi16(1)))
#define GATHER512(near, far, in, weights)                                                         \
    near = _mm512_add_epi16(near, _mm512_maddubs_epi16(in, weights));                             \
    IN_REGISTER(near)
#define CARRY512(near, far) far = _mm512_add_epi32(far, _mm512_madd_epi16(near, _mm512_set1_epi16(1)))
#define GATHER_VNNI(near, far, in, weights) far = _mm512_dpbusd_epi32(far, in, weights)
#define NO_CARRY(near, far) (void)near
FOR_AVX2 DEFINE_TILE(tile_avx2, __m256i, 8, 4, (__m256i)_mm256_set1_ps, GATHER256, CARRY256)
FOR_AVX512 DEFINE_TILE(tile_avx512, __m512i, 16, 4, (__m512i)_mm512_set1_ps, GATHER512, CARRY512)
FOR_VNNI DEFINE_TILE(tile_vnni, __m512i, 16, TALLEST, (__m512i)_mm512_set1_ps, GATHER_VNNI, NO_CARRY)
#endif

#if defined(__clang__)
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define INDEPENDENT _Pragma("GCC ivdep") /* no turn of the loop reads what another writes */
#else
#define INDEPENDENT
#endif

/* out[rows][panels * PANEL] = in[rows][inputs] times the weights, plus `bias`, or if that is NULL
 * plus what `out` held. `rounded` is room for [BYTE_BLOCK][depth], all zeros at first. */
#define DEFINE_BYTE_PRODUCT(name, ROWS, round_row, tile)                                          \
    static void name(const ByteLayer *layer, const float *in, float *out, ptrdiff_t rows,         \
                     uint8_t *rounded) {                                                          \
        const ptrdiff_t depth = layer->depth, width = layer->panels * PANEL;                      \
        Range ranges[BYTE_BLOCK];                                                                 \
        int32_t sums[ROWS * PANEL];                                                               \
        for (; rows > 0; rows -= BYTE_BLOCK, out += BYTE_BLOCK * width) {                         \
            const ptrdiff_t count = rows < BYTE_BLOCK ? rows : BYTE_BLOCK;                        \
            for (ptrdiff_t row = 0; row < count; row++, in += layer->inputs)                      \
                ranges[row] = round_row(in, layer->inputs, rounded + row * depth);                \
            for (ptrdiff_t first = 0; first < width; first += PANEL) {                            \
                const float *scales = layer->scales + first, *totals = layer->totals + first;     \
                for (ptrdiff_t top = 0; top < count; top += ROWS) {                               \
                    tile(rounded + top * depth, layer->weights + first * depth, depth, sums);     \
                    for (ptrdiff_t r = 0; r < ROWS && top + r < count; r++) {                     \
                        const Range range = ranges[top + r];                                      \
                        float *target = out + (top + r) * width + first;                          \
                        const float *start = layer->bias ? layer->bias + first : target;          \
                        INDEPENDENT for (int i = 0; i < PANEL; i++)                               \
                            target[i] = (float)sums[r * PANEL + i] * range.step * scales[i] +     \
                                        range.low * totals[i] + start[i];                         \
                    }                                                                             \
                }                                                                                 \
            }                                                                                     \
        }                                                                                         \
    }

DEFINE_ROUNDING(round_plain)
DEFINE_BYTE_PRODUCT(bytes_plain, 1, round_plain, tile_plain)
#ifdef HAS_LEVELS
FOR_AVX2 DEFINE_ROUNDING(round_avx2)
FOR_AVX2 DEFINE_BYTE_PRODUCT(bytes_avx2, 4, round_avx2, tile_avx2)
FOR_AVX512 DEFINE_ROUNDING(round_avx512)
FOR_AVX512 DEFINE_BYTE_PRODUCT(bytes_avx512, 4, round_avx512, tile_avx512)
FOR_VNNI DEFINE_BYTE_PRODUCT(bytes_vnni, TALLEST, round_avx512, tile_vnni)
#else
#define bytes_vnni bytes_plain
#endif

static void add_byte_product(int level, const ByteLayer *layer, const float *in, float *out,
                             ptrdiff_t rows, uint8_t *rounded) {
    (level == VNNI ? bytes_vnni : AT(level, bytes))(layer, in, out, rows, rounded);
}
