/* Binds the maths functions to their oldest versions. A linker takes the newest, and the binary then refuses
   to load on an older server: exp, log and pow have new ones since glibc 2.29, and fmod since 2.38. */
#include <limits.h> /* defines __GLIBC__ */

#if defined(__GLIBC__) && defined(__x86_64__) && defined(__LP64__)
#define OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5");
#elif defined(__GLIBC__) && defined(__aarch64__)
#define OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.17");
#else
#define OLDEST(name)
#endif

OLDEST(exp) OLDEST(exp2) OLDEST(exp10) OLDEST(log) OLDEST(log2) OLDEST(log10) OLDEST(pow) OLDEST(sqrt)
OLDEST(fmod) OLDEST(remainder) OLDEST(hypot) OLDEST(asin) OLDEST(acos) OLDEST(atan2)
OLDEST(sinh) OLDEST(cosh) OLDEST(acosh) OLDEST(atanh)
