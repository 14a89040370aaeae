/* Binds the maths functions to their oldest versions. A linker takes the newest, and the binary then refuses
   to load on an older server: exp, log and pow have new ones since glibc 2.29, and fmod since 2.38. */
#include <limits.h> /* defines __GLIBC__ */

#if defined(__GLIBC__) && defined(__x86_64__) && defined(__LP64__)
#define OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5");
/* The oldest exp, log and pow only wrap these, to set errno. That would take 6 % of a plant FMU's time. */
#define UNWRAPPED(name) __asm__(".symver " #name ",__" #name "_finite@GLIBC_2.15");
#elif defined(__GLIBC__) && defined(__aarch64__)
#define OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.17");
#define UNWRAPPED OLDEST
#else
#define OLDEST(name)
#define UNWRAPPED OLDEST
#endif

UNWRAPPED(exp) UNWRAPPED(log) UNWRAPPED(pow)
OLDEST(exp2) OLDEST(exp10) OLDEST(log2) OLDEST(log10) OLDEST(sqrt)
OLDEST(fmod) OLDEST(remainder) OLDEST(hypot) OLDEST(asin) OLDEST(acos) OLDEST(atan2)
OLDEST(sinh) OLDEST(cosh) OLDEST(acosh) OLDEST(atanh)
