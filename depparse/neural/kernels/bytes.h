/* The product of matrices in bytes. Its sums are exact, so every level gives the same bits.
 *
 * Each row of inputs is rounded to 0..127 on a scale of its own, so it does not depend on the
 * others. AVX2 and NEON sum a run's products in 16 bits, and layers.py keeps the weights small
 * enough. */
#include "processors.h"

enum { QUAD = 4, RUN = 16, TOP_INPUT = 127, BYTE_BLOCK = 64, TALLEST = 8 };

typedef struct {
    const int8_t *weights;           /* [panels][depth / QUAD][PANEL][QUAD] */
    const float *scales, *totals;    /* for each output: a weight's unit, and the sum of all */
    ptrdiff_t inputs, depth, panels; /* `depth` is `inputs` in whole runs */
} ByteLayer;

typedef struct {
    float low, step;
} Range;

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

/* VECTORS vectors of LANES outputs at a time. A run's products gather in `near`, then in `far`. */
#define DEFINE_TILE(name, vector, LANES, VECTORS, ROWS, SPREAD, GATHER, CARRY)                    \
    static inline void name(const uint8_t *in, const int8_t *weights, ptrdiff_t depth,            \
                            int32_t *sums) {                                                      \
        for (int first = 0; first < PANEL; first += VECTORS * LANES) {                            \
            vector far[ROWS][VECTORS] = {0};                                                      \
            const int8_t *quad = weights + first * QUAD;                                          \
            for (const uint8_t *run = in; run < in + depth; run += RUN) {                         \
                vector near[ROWS][VECTORS] = {0}, pair[VECTORS];                                  \
                UNROLLED for (int k = 0; k < RUN; k += QUAD, quad += PANEL * QUAD) {              \
                    UNROLLED for (int v = 0; v < VECTORS; v++)                                    \
                        memcpy(&pair[v], quad + v * sizeof(vector), sizeof(vector));              \
                    UNROLLED for (int r = 0; r < ROWS; r++) {                                     \
                        float four; /* spread as a float, it takes no turn of Zen's arithmetic */ \
                        memcpy(&four, run + r * depth + k, QUAD);                                 \
                        UNROLLED for (int v = 0; v < VECTORS; v++) {                              \
                            GATHER(near[r][v], far[r][v], SPREAD(four), pair[v]);                 \
                        }                                                                         \
                    }                                                                             \
                }                                                                                 \
                UNROLLED for (int r = 0; r < ROWS; r++)                                           \
                    UNROLLED for (int v = 0; v < VECTORS; v++) CARRY(near[r][v], far[r][v]);      \
            }                                                                                     \
            UNROLLED for (int r = 0; r < ROWS; r++)                                               \
                UNROLLED for (int v = 0; v < VECTORS; v++)                                        \
                    memcpy(sums + r * PANEL + first + v * LANES, &far[r][v], sizeof(vector));     \
        }                                                                                         \
    }
#define NO_CARRY(near, far) (void)near
#define UNROLLED _Pragma("GCC unroll 8")

#ifdef IS_X86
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
/* AVX2 has too few registers for several rows' sums. */
FOR_AVX2 DEFINE_TILE(row_avx2, __m256i, 8, 4, 1, (__m256i)_mm256_set1_ps, GATHER256, CARRY256)
FOR_AVX512 DEFINE_TILE(tile_avx512, __m512i, 16, 2, 4, (__m512i)_mm512_set1_ps, GATHER512, CARRY512)
FOR_AVX512 DEFINE_TILE(row_avx512, __m512i, 16, 2, 1, (__m512i)_mm512_set1_ps, GATHER512, CARRY512)
FOR_VNNI DEFINE_TILE(tile_vnni, __m512i, 16, 2, TALLEST, (__m512i)_mm512_set1_ps, GATHER_VNNI, NO_CARRY)
#endif

#ifdef IS_ARM
#define BYTES(vector) vreinterpretq_s8_s32(vector)
#define SPREAD_NEON(four) vreinterpretq_s32_f32(vdupq_n_f32(four))
#define GATHER_NEON(near, far, in, weights)                                                       \
    near = vreinterpretq_s32_s16(vaddq_s16(                                                       \
        vreinterpretq_s16_s32(near),                                                              \
        vpaddq_s16(vmull_s8(vget_low_s8(BYTES(in)), vget_low_s8(BYTES(weights))),                 \
                   vmull_high_s8(BYTES(in), BYTES(weights)))))
#define CARRY_NEON(near, far) far = vpadalq_s16(far, vreinterpretq_s16_s32(near))
#define GATHER_DOT(near, far, in, weights) far = vdotq_s32(far, BYTES(in), BYTES(weights))
DEFINE_TILE(tile_neon, int32x4_t, 4, 2, 4, SPREAD_NEON, GATHER_NEON, CARRY_NEON)
DEFINE_TILE(row_neon, int32x4_t, 4, 8, 1, SPREAD_NEON, GATHER_NEON, CARRY_NEON)
FOR_DOT DEFINE_TILE(tile_dot, int32x4_t, 4, 4, 4, SPREAD_NEON, GATHER_DOT, NO_CARRY)
FOR_DOT DEFINE_TILE(row_dot, int32x4_t, 4, 8, 1, SPREAD_NEON, GATHER_DOT, NO_CARRY)
#endif

/* Rows lie too far apart for the processor to foresee, so each panel is requested ahead. */
static inline void request_panel(const float *first) {
    PREFETCH(first), PREFETCH(first + LINE / sizeof(float));
}

/* out[rows][panels * PANEL] = in[rows][inputs] times the weights, plus each row's `starts`, which
 * may be that row of `out`. There are at most BYTE_BLOCK rows, `stride` apart, and `rounded` is room
 * for [BYTE_BLOCK][depth]. The last few rows are multiplied one by one, by `row`. */
#define DEFINE_BYTE_PRODUCT(name, ROWS, round_row, tile, row)                                     \
    static void name(const ByteLayer *layer, const float *const *starts, const float *in,         \
                     ptrdiff_t stride, float *out, ptrdiff_t rows, uint8_t *rounded) {            \
        const ptrdiff_t depth = layer->depth, width = layer->panels * PANEL;                      \
        Range ranges[BYTE_BLOCK];                                                                 \
        int32_t sums[ROWS * PANEL];                                                               \
        memset(rounded, 0, (rows + ROWS - 1) / ROWS * ROWS * depth);                              \
        for (ptrdiff_t r = 0; r < rows; r++) {                                                    \
            request_panel(starts[r]), request_panel(out + r * width);                             \
            ranges[r] = round_row(in + r * stride, layer->inputs, rounded + r * depth);           \
        }                                                                                         \
        for (ptrdiff_t first = 0; first < width; first += PANEL) {                                \
            const float *scales = layer->scales + first, *totals = layer->totals + first;         \
            const int8_t *weights = layer->weights + first * depth;                               \
            for (ptrdiff_t top = 0, height; top < rows; top += height) {                          \
                height = rows - top > 2 ? ROWS : 1;                                               \
                if (height == 1) row(rounded + top * depth, weights, depth, sums);                \
                else tile(rounded + top * depth, weights, depth, sums);                           \
                for (ptrdiff_t r = 0; r < height && top + r < rows; r++) {                        \
                    const Range range = ranges[top + r];                                          \
                    float *target = out + (top + r) * width + first;                              \
                    const float *start = starts[top + r] + first;                                 \
                    request_panel(start + PANEL), request_panel(target + PANEL);                  \
                    INDEPENDENT for (int i = 0; i < PANEL; i++)                                   \
                        target[i] = (float)sums[r * PANEL + i] * range.step * scales[i] +         \
                                    range.low * totals[i] + start[i];                             \
                }                                                                                 \
            }                                                                                     \
        }                                                                                         \
    }

typedef void ByteProduct(const ByteLayer *, const float *const *, const float *, ptrdiff_t, float *,
                         ptrdiff_t, uint8_t *);

DEFINE_ROUNDING(round_plain)
DEFINE_BYTE_PRODUCT(bytes_plain, 1, round_plain, tile_plain, tile_plain)
#if defined(IS_X86)
FOR_AVX2 DEFINE_ROUNDING(round_avx2)
FOR_AVX2 DEFINE_BYTE_PRODUCT(bytes_avx2, 1, round_avx2, row_avx2, row_avx2)
FOR_AVX512 DEFINE_ROUNDING(round_avx512)
FOR_AVX512 DEFINE_BYTE_PRODUCT(bytes_avx512, 4, round_avx512, tile_avx512, row_avx512)
FOR_VNNI DEFINE_BYTE_PRODUCT(bytes_vnni, TALLEST, round_avx512, tile_vnni, row_avx512)
static ByteProduct *const BYTE_PRODUCTS[] = {bytes_plain, bytes_avx2, bytes_avx512, bytes_vnni};
#elif defined(IS_ARM)
DEFINE_BYTE_PRODUCT(bytes_neon, 4, round_plain, tile_neon, row_neon)
FOR_DOT DEFINE_BYTE_PRODUCT(bytes_dot, 4, round_plain, tile_dot, row_dot)
static ByteProduct *const BYTE_PRODUCTS[] = {bytes_plain, bytes_neon, bytes_dot};
#else
static ByteProduct *const BYTE_PRODUCTS[] = {bytes_plain};
#endif
