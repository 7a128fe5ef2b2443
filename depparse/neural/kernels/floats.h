/* The product of matrices in floats.
 *
 * Every row goes through the same operations in the same order, wherever it stands in its matrix.
 * BLAS makes no such promise, and with it a tree could depend on the rest of its batch. */
#include "processors.h"

enum { ROW_BLOCK = 96 };

/* out[rows][panels * PANEL] += in[rows][depth] times weights[panels][depth][PANEL]
 * The rows of `in` are `stride` apart. */
#define DEFINE_PRODUCT(name, vector, LANES, TILE, ADD_PRODUCT)                                   \
    static void name(const float *in, ptrdiff_t stride, const float *weights, float *out,        \
                     ptrdiff_t rows, ptrdiff_t depth, ptrdiff_t panels) {                        \
        for (ptrdiff_t block = 0; block < rows; block += ROW_BLOCK)                              \
            for (ptrdiff_t panel = 0; panel < panels; panel++)                                   \
                for (ptrdiff_t top = block; top < rows && top < block + ROW_BLOCK; top += TILE) {\
                    vector sums[TILE][PANEL / LANES];                                            \
                    const float *source[TILE];                                                   \
                    vector *target[TILE];                                                        \
                    const vector *column = (const vector *)(weights + panel * depth * PANEL);    \
                    for (int r = 0; r < TILE; r++) { /* a short tile repeats its last row */     \
                        ptrdiff_t row = top + r < rows ? top + r : rows - 1;                     \
                        source[r] = in + row * stride;                                           \
                        target[r] = (vector *)(out + (row * panels + panel) * PANEL);            \
                        for (int v = 0; v < PANEL / LANES; v++) sums[r][v] = target[r][v];       \
                    }                                                                            \
                    for (ptrdiff_t k = 0; k < depth; k++, column += PANEL / LANES)               \
                        for (int r = 0; r < TILE; r++)                                           \
                            for (int v = 0; v < PANEL / LANES; v++)                              \
                                sums[r][v] = ADD_PRODUCT(sums[r][v], source[r][k], column[v]);   \
                    for (int r = 0; r < TILE; r++)                                               \
                        for (int v = 0; v < PANEL / LANES; v++) target[r][v] = sums[r][v];       \
                }                                                                                \
    }

#define UNFUSED(sum, number, weights) (sum + number * weights)
#ifdef __GNUC__
typedef float floats4 __attribute__((vector_size(16), aligned(4), may_alias));
DEFINE_PRODUCT(product_plain, floats4, 4, 2, UNFUSED)
#else
DEFINE_PRODUCT(product_plain, float, 1, 1, UNFUSED)
#endif

#ifdef IS_X86
typedef float floats8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef float floats16 __attribute__((vector_size(64), aligned(4), may_alias));
#define FUSED8(sum, number, weights) _mm256_fmadd_ps(_mm256_set1_ps(number), weights, sum)
#define FUSED16(sum, number, weights) _mm512_fmadd_ps(_mm512_set1_ps(number), weights, sum)
FOR_AVX2 DEFINE_PRODUCT(product_avx2, floats8, 8, 3, FUSED8)
FOR_AVX512 DEFINE_PRODUCT(product_avx512, floats16, 16, 8, FUSED16)
#endif

static void add_float_product(int level, const float *in, ptrdiff_t stride, const float *weights,
                              float *out, ptrdiff_t rows, ptrdiff_t depth, ptrdiff_t panels) {
    AT(level, product)(in, stride, weights, out, rows, depth, panels);
}
