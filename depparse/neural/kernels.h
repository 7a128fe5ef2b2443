/* The network's arithmetic, compiled for each vector width and chosen when it is called.
 *
 * Every row goes through the same operations in the same order, wherever it stands in its matrix.
 * BLAS makes no such promise, and with it a tree could depend on the rest of its batch. */
#include <stddef.h>
#include <string.h>

enum { PANEL = 32, ROW_BLOCK = 96 };

/* out[rows][panels * PANEL] += in[rows][depth] times weights[panels][depth][PANEL] */
#define DEFINE_PRODUCT(name, vector, LANES, TILE)                                                \
    static void name(const float *in, const float *weights, float *out, ptrdiff_t rows,          \
                     ptrdiff_t depth, ptrdiff_t panels) {                                        \
        for (ptrdiff_t block = 0; block < rows; block += ROW_BLOCK)                              \
            for (ptrdiff_t panel = 0; panel < panels; panel++)                                   \
                for (ptrdiff_t top = block; top < rows && top < block + ROW_BLOCK; top += TILE) {\
                    vector sums[TILE][PANEL / LANES];                                            \
                    const float *source[TILE];                                                   \
                    vector *target[TILE];                                                        \
                    const vector *column = (const vector *)(weights + panel * depth * PANEL);    \
                    for (int r = 0; r < TILE; r++) { /* a short tile repeats its last row */     \
                        ptrdiff_t row = top + r < rows ? top + r : rows - 1;                     \
                        source[r] = in + row * depth;                                            \
                        target[r] = (vector *)(out + (row * panels + panel) * PANEL);            \
                        for (int v = 0; v < PANEL / LANES; v++) sums[r][v] = target[r][v];       \
                    }                                                                            \
                    for (ptrdiff_t k = 0; k < depth; k++, column += PANEL / LANES)               \
                        for (int r = 0; r < TILE; r++)                                           \
                            for (int v = 0; v < PANEL / LANES; v++)                              \
                                sums[r][v] += source[r][k] * column[v];                          \
                    for (int r = 0; r < TILE; r++)                                               \
                        for (int v = 0; v < PANEL / LANES; v++) target[r][v] = sums[r][v];       \
                }                                                                                \
    }

/* tanh by Lambert's continued fraction at a quarter of x, and two doublings: no branch, no table */
#define TANH(result, x)                                                                          \
    {                                                                                            \
        float q = 0.25f * (x), s = q * q;                                                        \
        float n = q * (135135.f + s * (17325.f + s * (378.f + s)));                              \
        float d = 135135.f + s * (62370.f + s * (3150.f + s * 28.f));                            \
        float t = n / d;                                                                         \
        float u = 2.f * t / (1.f + t * t);                                                       \
        result = 2.f * u / (1.f + u * u);                                                        \
    }
#define CLAMP(x) ((x) < -16.f ? -16.f : (x) > 16.f ? 16.f : (x))

/* One LSTM step. A row of gates is input, forget, candidate and output, `size` of each. */
#define DEFINE_CELL(name)                                                                        \
    static void name(float *gates, float *memory, float *hidden, ptrdiff_t rows, ptrdiff_t size) {\
        for (; rows--; gates += 4 * size, memory += size, hidden += size) {                      \
            for (ptrdiff_t i = 0; i < 4 * size; i++) {                                           \
                float x = gates[i] * (i >= 2 * size && i < 3 * size ? 1.f : 0.5f);               \
                gates[i] = CLAMP(x);                                                             \
            }                                                                                    \
            for (ptrdiff_t i = 0; i < 4 * size; i++) TANH(gates[i], gates[i])                    \
            for (ptrdiff_t i = 0; i < size; i++) {                                               \
                memory[i] = (0.5f + 0.5f * gates[size + i]) * memory[i] +                        \
                            (0.5f + 0.5f * gates[i]) * gates[2 * size + i];                      \
                hidden[i] = CLAMP(memory[i]);                                                    \
            }                                                                                    \
            for (ptrdiff_t i = 0; i < size; i++) {                                               \
                float squashed;                                                                  \
                TANH(squashed, hidden[i])                                                        \
                hidden[i] = squashed * (0.5f + 0.5f * gates[3 * size + i]);                      \
            }                                                                                    \
        }                                                                                        \
    }

#ifdef __GNUC__
typedef float floats4 __attribute__((vector_size(16), aligned(4), may_alias));
DEFINE_PRODUCT(product_plain, floats4, 4, 2)
#else
DEFINE_PRODUCT(product_plain, float, 1, 1)
#endif
DEFINE_CELL(cell_plain)

#if defined(__GNUC__) && defined(__x86_64__)
typedef float floats8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef float floats16 __attribute__((vector_size(64), aligned(4), may_alias));
__attribute__((target("avx2,fma"))) DEFINE_PRODUCT(product_avx2, floats8, 8, 3)
__attribute__((target("avx2,fma"))) DEFINE_CELL(cell_avx2)
__attribute__((target("avx512f"))) DEFINE_PRODUCT(product_avx512, floats16, 16, 8)
__attribute__((target("avx512f"))) DEFINE_CELL(cell_avx512)
#define BEST(name, widest)                                                                       \
    (widest >= 512 && __builtin_cpu_supports("avx512f") ? name##_avx512                          \
     : widest >= 256 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")          \
         ? name##_avx2                                                                           \
         : name##_plain)
#else
#define BEST(name, widest) name##_plain
#endif

static void add_product_rows(const float *in, const float *weights, float *out, ptrdiff_t rows,
                             ptrdiff_t depth, ptrdiff_t panels, int widest) {
    BEST(product, widest)(in, weights, out, rows, depth, panels);
}

static void step_cell_rows(float *gates, float *memory, float *hidden, ptrdiff_t rows,
                           ptrdiff_t size, int widest) {
    BEST(cell, widest)(gates, memory, hidden, rows, size);
}
