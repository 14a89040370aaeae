/* Rounded numbers as the lines of a CSV file, for report/streams.py. printf would take ten times as long. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "fmi2Functions.h"

#define MOST_DIGITS 16
#define LEAST_POINT (-4) /* 0.00001 is written out, and a smaller number has an exponent */

static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

#define ZEROS 0x3030303030303030u /* eight of the character */

/* Return the eight digits of a number below 1e8 as characters, the first in the lowest byte. Each line halves
   all groups of digits at once: the product and the shift are a division by 100, and then by 10. */
static uint64_t eight_digits(uint64_t whole) {
    const uint64_t fours = whole / 10000 | whole % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x7F0000007Fu, twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & 0xF000F000F000Fu;
    return (tens | (twos - 10 * tens) << 8) + ZEROS;
}

/* Write the last `count` of eight characters, and spoil the bytes after them. Return the end. */
static char *put_last(char *text, uint64_t characters, int count) {
    characters >>= 8 * (8 - count);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    characters = __builtin_bswap64(characters);
#endif
    memcpy(text, &characters, sizeof characters);
    return text + count;
}

static char *put_digits(char *text, uint64_t whole, int count) {
    if (count > 8) text = put_digits(text, whole / 100000000, count - 8), whole %= 100000000, count = 8;
    return put_last(text, eight_digits(whole), count);
}

/* Write whole / 10^decimals, which has `count` digits, in the form 12.5, 3.0 or 0.025. */
static inline char *put_plain(char *text, uint64_t whole, int count, int decimals) {
    const int before = count > decimals ? count - decimals : 1;
    if (decimals && before + decimals <= 8) { /* as nearly all are; a loop over their zeros would double the time */
        const uint64_t digits = eight_digits(whole);
        const int zeros = __builtin_clzll((digits - ZEROS) | (uint64_t)1 << 8 * (8 - decimals)) / 8;
        put_last(text, digits, before + decimals);
        text[before] = '.';
        return put_last(text + before + 1, digits, decimals) - zeros;
    }
    const uint64_t one = (uint64_t)powers[decimals < MOST_DIGITS ? decimals : MOST_DIGITS];
    text = put_digits(text, whole / one, before);
    *text++ = '.';
    for (text = put_digits(text, whole % one, decimals ? decimals : 1); text[-1] == '0' && text[-2] != '.';) text--;
    return text;
}

static char *put_with_exponent(char *text, uint64_t whole, int count, int exponent) {
    text = put_plain(text, whole, count, count - 1);
    if (text[-1] == '0') text -= 2;
    *text++ = 'e', *text++ = exponent < 0 ? '-' : '+';
    const int size = exponent < 0 ? -exponent : exponent;
    return put_digits(text, (uint64_t)size, 1 + (size > 9) + (size > 99));
}

static char *put_number(char *text, double value, int decimals) {
    double size = fabs(value) * powers[decimals];
    if (!isfinite(size)) return text;
    if (size >= powers[MOST_DIGITS]) {
        const int excess = (int)log10(size) - (MOST_DIGITS - 2);
        size /= pow(10, excess), decimals -= excess;
    }
    size = rint(size);
    if (size == 0) return put_plain(text, 0, 1, 0);
    int count = size < powers[6] ? 1 : 7 + (size >= powers[7]);
    while (size >= powers[count]) count++;
    if (value < 0) *text++ = '-';
    const uint64_t whole = (uint64_t)(int64_t)size;
    if (decimals < 0 || count - decimals < LEAST_POINT) return put_with_exponent(text, whole, count, count - decimals - 1);
    return put_plain(text, whole, count, decimals);
}

/* `columns` has `width` rows of `length` numbers. Those of the first get `first_decimals`, and the others
   the `decimals` of their binary exponent. Return the bytes written, for which `text` has 32 for each number. */
FMI2_Export int64_t text_lines(char *text, const double *columns, int width, int length, int first_decimals,
                               const uint8_t *decimals) {
    char *end = text;
    for (int line = 0; line < length; line++)
        for (int column = 0; column < width; column++) {
            const double value = columns[(int64_t)column * length + line];
            uint64_t bits;
            memcpy(&bits, &value, sizeof bits);
            end = put_number(end, value, column ? decimals[bits >> 52 & 2047] : first_decimals);
            *end++ = column + 1 < width ? ',' : '\n';
        }
    return end - text;
}
