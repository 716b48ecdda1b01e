/* The inner loops of a search by sound. `__init__.py` beside this file calls them, and checks their
 * arguments.
 *
 * They allocate nothing and call no library. Each has a plain form, and others that give the same result.
 * The caller chooses by `wide`, which may be at most what `has_vectors` says: 1 for AVX2 or NEON, and 2 for
 * AVX-512.
 */

#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
#define INLINE static inline __attribute__((always_inline))

enum {
    LANES = 64,  /* passages in a group, which are scanned side by side */
    SOUNDS = 32, /* a symbol is a sound, plus this many times the kind of gap after it */
    MOST_ROWS = 128,
    GROUPS_AT_ONCE = 16,
    WORST = 255, /* losses stop growing here */
};

/* The losses of one phone of a query: for hearing each sound, and for hearing none before each kind of gap.
 * A query's first row is no phone. It has those of an extra sound, and of starting or ending there. */
typedef struct {
    uint8_t heard[SOUNDS];
    uint8_t gap[16];
} Row;

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#define WIDE __attribute__((target("avx2")))
typedef __m256i Vector;
typedef struct {
    Vector low, high, gap; /* a shuffle reads 16 bytes, and gives 0 where an index has its top bit */
} Symbols;

EXPORT int has_vectors(void) {
    unsigned a = 0, b = 0, c = 0, d = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    unsigned saved = a; /* the registers that the system keeps */
    if ((saved & 6U) != 6 || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2)) return 0;
    return 1 + ((saved & 0xE0U) == 0xE0 && (b & bit_AVX512F) && (b & bit_AVX512BW) && (c & bit_AVX512VBMI));
}
WIDE INLINE Vector all(uint8_t value) { return _mm256_set1_epi8((char)value); }
WIDE INLINE Vector plus(Vector a, Vector b) { return _mm256_adds_epu8(a, b); }
WIDE INLINE Vector least(Vector a, Vector b) { return _mm256_min_epu8(a, b); }
WIDE INLINE void put(uint8_t *to, Vector a) { _mm256_storeu_si256((Vector *)to, a); }
WIDE INLINE Vector among_16(const uint8_t *table, Vector places) {
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)), places);
}
WIDE INLINE Symbols symbols_at(const uint8_t *from) {
    Vector bytes = _mm256_loadu_si256((const Vector *)from);
    Vector low = plus(bytes & all(SOUNDS - 1), all(0x70));
    return (Symbols){low, low ^ all(0x80), _mm256_srli_epi16(bytes, 5) & all(7)};
}
WIDE INLINE Vector heard(const Row *row, const Symbols *it) {
    return among_16(row->heard, it->low) | among_16(row->heard + 16, it->high);
}

#elif defined(__aarch64__)
#include <arm_neon.h>
#define WIDE
typedef uint8x16_t Vector;
typedef struct {
    Vector sounds, gap;
} Symbols;

EXPORT int has_vectors(void) { return 1; }
INLINE Vector all(uint8_t value) { return vdupq_n_u8(value); }
INLINE Vector plus(Vector a, Vector b) { return vqaddq_u8(a, b); }
INLINE Vector least(Vector a, Vector b) { return vminq_u8(a, b); }
INLINE void put(uint8_t *to, Vector a) { vst1q_u8(to, a); }
INLINE Vector among_16(const uint8_t *table, Vector places) { return vqtbl1q_u8(vld1q_u8(table), places); }
INLINE Symbols symbols_at(const uint8_t *from) {
    Vector bytes = vld1q_u8(from);
    return (Symbols){bytes & all(SOUNDS - 1), vshrq_n_u8(bytes, 5)};
}
INLINE Vector heard(const Row *row, const Symbols *it) {
    return vqtbl2q_u8(vld1q_u8_x2(row->heard), it->sounds);
}

#else
EXPORT int has_vectors(void) { return 0; }
#endif

INLINE int32_t smaller(int32_t a, int32_t b) { return a < b ? a : b; }

/* One column of the usual table of edit distances is kept, and moved along the passage. */
static void scan_plain(const uint8_t *group, size_t height, const Row *rows, size_t n_rows, uint8_t *losses) {
    for (size_t lane = 0; lane < LANES; lane++) {
        int32_t column[MOST_ROWS], best = WORST;
        for (size_t row = 0; row < n_rows; row++) column[row] = WORST;
        for (size_t at = 0; at < height; at++) {
            int sound = group[at * LANES + lane] % SOUNDS, gap = group[at * LANES + lane] / SOUNDS;
            int32_t edge = rows->gap[gap], extra = rows->heard[sound], before = column[0], above = edge;
            column[0] = edge;
            for (size_t row = 1; row < n_rows; row++) {
                int32_t across = smaller(before + rows[row].heard[sound], column[row] + extra);
                before = column[row];
                column[row] = above = smaller(across, above + rows[row].gap[gap]);
            }
            best = smaller(best, above + edge);
        }
        losses[lane] = (uint8_t)best;
    }
}

#ifdef WIDE
WIDE static void scan_wide(const uint8_t *group, size_t height, const Row *rows, size_t n_rows,
                           uint8_t *losses) {
    for (size_t lane = 0; lane < LANES; lane += sizeof(Vector)) {
        Vector column[MOST_ROWS], best = all(WORST);
        for (size_t row = 0; row < n_rows; row++) column[row] = all(WORST);
        for (size_t at = 0; at < height; at++) {
            Symbols it = symbols_at(group + at * LANES + lane);
            Vector edge = among_16(rows->gap, it.gap), extra = heard(rows, &it), before = column[0],
                   above = edge;
            column[0] = edge;
            for (size_t row = 1; row < n_rows; row++) {
                Vector across = least(plus(before, heard(rows + row, &it)), plus(column[row], extra));
                before = column[row];
                column[row] = above = least(across, plus(above, among_16(rows[row].gap, it.gap)));
            }
            best = least(best, plus(above, edge));
        }
        put(losses + lane, best);
    }
}
#else
#define WIDE
#define scan_wide scan_plain
#endif

#if defined(__x86_64__)
#if defined(__clang__) && __clang_major__ >= 18 && __clang_major__ < 22 /* these name the width apart */
#define WIDEST __attribute__((target("avx512f,avx512bw,avx512vbmi,evex512")))
#else
#define WIDEST __attribute__((target("avx512f,avx512bw,avx512vbmi")))
#endif

/* A permutation reads six bits of a symbol, so the 32 losses stand twice. */
WIDEST INLINE __m512i heard_64(const Row *row, __m512i symbols) {
    __m512i table = _mm512_broadcast_i64x4(_mm256_loadu_si256((const __m256i *)row->heard));
    return _mm512_permutexvar_epi8(symbols, table);
}
WIDEST INLINE __m512i gap_64(const Row *row, __m512i gaps) {
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)row->gap)), gaps);
}

/* `scan_wide`, with all lanes in one vector. */
WIDEST static void scan_widest(const uint8_t *group, size_t height, const Row *rows, size_t n_rows,
                               uint8_t *losses) {
    __m512i column[MOST_ROWS], best = _mm512_set1_epi8((char)WORST);
    for (size_t row = 0; row < n_rows; row++) column[row] = best;
    for (size_t at = 0; at < height; at++) {
        __m512i symbols = _mm512_loadu_si512(group + at * LANES);
        __m512i gaps = _mm512_srli_epi16(symbols, 5) & _mm512_set1_epi8(7);
        __m512i edge = gap_64(rows, gaps), extra = heard_64(rows, symbols), before = column[0], above = edge;
        column[0] = edge;
        for (size_t row = 1; row < n_rows; row++) {
            __m512i across = _mm512_min_epu8(_mm512_adds_epu8(before, heard_64(rows + row, symbols)),
                                             _mm512_adds_epu8(column[row], extra));
            before = column[row];
            column[row] = above = _mm512_min_epu8(across, _mm512_adds_epu8(above, gap_64(rows + row, gaps)));
        }
        best = _mm512_min_epu8(best, _mm512_adds_epu8(above, edge));
    }
    _mm512_storeu_si512(losses, best);
}
#else
#define scan_widest scan_wide
#endif

/* For each passage, the least loss of aligning a query with any stretch of it.
 * Several threads may make the same call. They share out the groups through `next`, which starts at 0. */
EXPORT void scan(size_t wide, const uint8_t *const *groups, const uint32_t *heights, size_t n_groups,
                 const Row *rows, size_t n_rows, uint8_t *losses, size_t *next) {
    if (n_rows < 1 || n_rows > MOST_ROWS) return;
    __auto_type scan_group = wide > 1 ? scan_widest : wide ? scan_wide : scan_plain;
    size_t first = 0;
    while ((first = __atomic_fetch_add(next, GROUPS_AT_ONCE, __ATOMIC_RELAXED)) < n_groups)
        for (size_t at = first; at < first + GROUPS_AT_ONCE && at < n_groups; at++)
            scan_group(groups[at], heights[at], rows, n_rows, losses + at * LANES);
}

/* Copy passages into their lanes through a table of 256 bytes. Each goes from its start in `symbols` to
 * every `LANES`th byte from its place. */
EXPORT void interleave(const uint8_t *restrict symbols, const size_t *starts, const size_t *lengths,
                       const size_t *places, size_t n_passages, const uint8_t *restrict table,
                       uint8_t *restrict groups) {
    for (size_t passage = 0; passage < n_passages; passage++) {
        const uint8_t *from = symbols + starts[passage];
        uint8_t *to = groups + places[passage];
        for (size_t at = 0, length = lengths[passage]; at < length; at++) to[at * LANES] = table[from[at]];
    }
}

/* What `sweep` aligns, with a cost for each of its symbols. */
typedef struct {
    size_t length;
    const uint8_t *symbols;
    const int32_t *extra;   /* for skipping it */
    const int32_t *unheard; /* for a phone said in the pause after it */
} Heard;

/* Take in one more phone of the query, as one heard or as dropped. */
INLINE void say(Heard it, const int32_t *restrict change, int32_t drop, const int32_t *restrict from,
                int32_t *restrict to) {
    to[0] = from[0] + smaller(drop, it.unheard[0]);
    for (size_t at = 1; at < it.length; at++) to[at] = change[it.symbols[at]];
    for (size_t at = 1; at < it.length; at++)
        to[at] = smaller(from[at] + smaller(drop, it.unheard[at]), from[at - 1] + to[at]);
}

/* Allow up to three extra phones. Any number would need a running minimum, which does not vectorise. */
INLINE void skip(Heard it, const int32_t *restrict from, int32_t *restrict to) {
    to[0] = from[0];
    for (size_t at = 1; at < 3 && at < it.length; at++) to[at] = smaller(from[at], to[at - 1] + it.extra[at]);
    for (size_t at = 3; at < it.length; at++) {
        int32_t best = smaller(from[at - 2], from[at - 3] + it.extra[at - 2]);
        best = smaller(from[at - 1], best + it.extra[at - 1]);
        to[at] = smaller(from[at], best + it.extra[at]);
    }
}

INLINE void sweep_plain(Heard it, const int32_t *changes, const int32_t *drops, size_t n_said, int32_t *row,
                        int32_t *cells) {
    for (size_t said = 0; said < n_said; said++) {
        if (said) skip(it, cells, row);
        say(it, changes + said * 256, drops[said], row, cells);
    }
}

WIDE static void sweep_wide(Heard it, const int32_t *changes, const int32_t *drops, size_t n_said,
                            int32_t *row, int32_t *cells) {
    sweep_plain(it, changes, drops, n_said, row, cells);
}

/* The exact alignment: in `cells`, the least cost of one that ends with each symbol.
 * `row` comes with the cost of starting after each symbol, and is overwritten. */
EXPORT void sweep(size_t wide, const uint8_t *symbols, const int32_t *extra, const int32_t *unheard,
                  size_t length, const int32_t *changes, const int32_t *drops, size_t n_said, int32_t *row,
                  int32_t *cells) {
    Heard it = {length, symbols, extra, unheard};
    if (length && wide)
        sweep_wide(it, changes, drops, n_said, row, cells);
    else if (length)
        sweep_plain(it, changes, drops, n_said, row, cells);
}
