/* One step of an LSTM. The build fuses no operations, so each level gives the same bits. */
#include "processors.h"

/* tanh by Lambert's continued fraction, which is within 1e-5 up to where it reaches 1 */
static inline float squashed(float x) {
    x = x < -6.297f ? -6.297f : x;
    x = x > 6.297f ? 6.297f : x;
    float s = x * x;
    return x * (34459425.f + s * (4729725.f + s * (135135.f + s * (990.f + s)))) /
           (34459425.f + s * (16216200.f + s * (945945.f + s * (13860.f + s * 45.f))));
}

/* A row of gates is input, forget, candidate and output, `size` of each. Many short loops keep
 * more divisions under way than one long one. */
#define DEFINE_CELL(name)                                                                         \
    static void name(float *gates, float *memory, float *hidden, ptrdiff_t rows, ptrdiff_t size) {\
        for (; rows--; gates += 4 * size, memory += size, hidden += size) {                       \
            float *forget = gates + size, *candidate = forget + size, *output = candidate + size; \
            for (ptrdiff_t i = 0; i < 2 * size; i++) gates[i] = squashed(0.5f * gates[i]);        \
            for (ptrdiff_t i = 0; i < size; i++) candidate[i] = squashed(candidate[i]);           \
            for (ptrdiff_t i = 0; i < size; i++) output[i] = squashed(0.5f * output[i]);          \
            for (ptrdiff_t i = 0; i < size; i++)                                                  \
                memory[i] = 0.5f * ((1 + forget[i]) * memory[i] + (1 + gates[i]) * candidate[i]); \
            for (ptrdiff_t i = 0; i < size; i++)                                                  \
                hidden[i] = squashed(memory[i]) * (0.5f + 0.5f * output[i]);                      \
        }                                                                                         \
    }

DEFINE_CELL(cell_plain)
#ifdef HAS_LEVELS
FOR_AVX2 DEFINE_CELL(cell_avx2)
FOR_AVX512 DEFINE_CELL(cell_avx512)
#endif

static void step_cell_rows(int level, float *gates, float *memory, float *hidden, ptrdiff_t rows,
                           ptrdiff_t size) {
    AT(level, cell)(gates, memory, hidden, rows, size);
}
