/* Prints, for each level of this processor, a digest of what every kernel gives on fixed inputs. */
#include <stdio.h>

#include "../../depparse/learning/buckets.h"
#include "../../depparse/neural/kernels/bytes.h"
#include "../../depparse/neural/kernels/cell.h"
#include "../../depparse/neural/kernels/floats.h"
#include "../../depparse/neural/parser/scoring.h"

enum { INPUTS = 70, DEPTH = 80, PANELS = 3, WIDTH = PANELS * PANEL, BUCKETS = 64, KEYS = 100 };

static uint64_t seed, digest;
static float in[BYTE_BLOCK * INPUTS], out[BYTE_BLOCK * WIDTH], units[3][WIDTH];

static uint32_t draw(void) { return (uint32_t)((seed = mix(seed, 1)) >> 32); }

static void fill(float *values, int count, float size) {
    while (count--) *values++ = ((float)(draw() % 2001) / 1000 - 1) * size;
}

static void note(const void *data, size_t size) {
    for (const uint8_t *byte = data; size--; byte++) digest = mix(digest, *byte);
}

static void byte_products(int level) {
    static int8_t weights[WIDTH * DEPTH];
    static uint8_t rounded[BYTE_BLOCK * DEPTH];
    /* The first outputs come as near to the limit of a 16-bit sum as a layer may. */
    for (int i = 0; i < WIDTH * DEPTH; i++) weights[i] = i < PANEL * DEPTH ? 32 : draw() % 65 - 32;
    fill(units[0], WIDTH, 1), fill(units[1], WIDTH, 1), fill(units[2], WIDTH, 1);
    const ByteLayer layer = {weights, units[0], units[1], INPUTS, DEPTH, PANELS};
    for (int rows = 1; rows <= BYTE_BLOCK; rows += rows < 12 ? 1 : 13) {
        fill(in, rows * INPUTS, 3);
        for (int i = 0; i < INPUTS; i++) in[i] = 1;
        const float *biases[BYTE_BLOCK], *sums[BYTE_BLOCK];
        for (int row = 0; row < rows; row++) biases[row] = units[2], sums[row] = out + row * WIDTH;
        BYTE_PRODUCTS[level](&layer, biases, in, INPUTS, out, rows, rounded);
        BYTE_PRODUCTS[level](&layer, sums, in, INPUTS, out, rows, rounded);
        note(out, rows * WIDTH * sizeof *out);
    }
}

static void float_loops(int level) {
    static float weights[WIDTH * INPUTS], memory[WIDTH];
    fill(weights, WIDTH * INPUTS, 1), fill(in, 5 * INPUTS, 1), fill(out, 5 * WIDTH, 9);
    add_float_product(PLAIN, in, INPUTS, weights, out, 5, INPUTS, PANELS); /* the others fuse */
    fill(memory, WIDTH, 4);
    for (int row = 0, size = WIDTH / 4; row < 4; row++)
        step_cell(level, out + row * WIDTH, memory + row * size, in + row * size, size);
    const float *rows[] = {weights, weights + WIDTH, out};
    add_scaled_rows(rows, in, 3, WIDTH - 3, memory);
    score_rectified(memory, weights, 4, WIDTH, out);
    note(in, WIDTH * sizeof *in), note(memory, sizeof memory), note(out, 4 * sizeof *out);
}

static void linear_tables(void) {
    static _Alignas(LINE) Bucket buckets[BUCKETS + 1];
    const Weights table = {{(const char *)buckets, BUCKETS}, NULL, NARROW, 0};
    uint32_t keys[KEYS];
    int32_t scores[NARROW] = {0};
    for (uint32_t bucket = 0; bucket < BUCKETS; bucket++)
        for (uint32_t slot = 0; slot < SLOTS; slot++) {
            buckets[bucket].keys[slot] = bucket << 26 | (slot + 1) * 2;
            buckets[bucket].payloads[slot] = draw();
        }
    for (int i = 0; i < KEYS; i++) {
        keys[i] = draw() % BUCKETS << 26;
        keys[i] += 1 + draw() % (2 * SLOTS); /* of which the odd ones are missing */
    }
    add_chunk(&table, (Chunk){keys, 1, KEYS, 1}, scores);
    note(scores, sizeof scores);
    int32_t side_by_side[LANES][NARROW] = {0};
    add_chunk(&table, (Chunk){keys, LANES, KEYS / LANES, LANES}, side_by_side[0]);
    note(side_by_side, sizeof side_by_side);
    int8_t rows[3][2 * BLOCK];
    int32_t wide[BLOCK + 5] = {0};
    for (size_t i = 0; i < sizeof rows; i++) ((int8_t *)rows)[i] = (int8_t)draw();
    add_byte_rows((const void *[]){rows[0], rows[2], rows[1]}, 3, BLOCK + 5, wide);
    note(wide, sizeof wide);
}

/* Level 0 hashes one example at a time, and the others hash them side by side. */
static void hashed_keys(int level, int lanes) {
    const uint32_t templates[] = {1, 7, 2, 3, 8, 0, 2, 1}, *end = templates + 8;
    uint32_t values[3][LANES], salts[LANES], keys[2][LANES] = {0};
    for (int lane = 0; lane < LANES; lane++) {
        uint32_t own[3], found[2];
        for (int atom = 0; atom < 3; atom++) own[atom] = values[atom][lane] = draw() * 65599;
        make_keys(templates, end, own, salts[lane] = lane % 4, (Lines){0}, found);
        keys[0][lane] = found[0], keys[1][lane] = found[1];
    }
    if (level) memset(keys, 0, sizeof keys);
    if (level == 1 && HAS_AVX2) hash_lanes_avx2(templates, end, *values, salts, lanes, *keys);
    else if (level) make_lanes_of_keys(templates, end, *values, salts, lanes, *keys);
    note(keys[0], lanes * sizeof **keys), note(keys[1], lanes * sizeof **keys);
}

int main(void) {
    for (int level = 0; level <= best_level(); level++) {
        seed = digest = 0;
        byte_products(level), float_loops(level), linear_tables();
        hashed_keys(level, LANES), hashed_keys(level, FEW_LANES);
        printf("%s: %016llx\n", LEVEL_NAMES[level], (unsigned long long)digest);
    }
}
