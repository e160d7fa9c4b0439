// The widest machine integers.
#ifndef AI_DOMAINS_INTEGER_H
#define AI_DOMAINS_INTEGER_H

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 Integer;
__extension__ typedef unsigned __int128 Natural;

#define INTEGER_MAX ((Integer)(~(Natural)0 >> 1))
#define INTEGER_MIN (-INTEGER_MAX - 1)

#endif
