// On real code, -Werror passes, the object is the same, and nothing is called a certain fault.
// RUN: %clang -O2 -Werror -c %s -o %t.plain.o
// RUN: %ai-cc -O2 -Werror -c %s -o %t.o %arg-sarif=%t.sarif
// RUN: cmp %t.plain.o %t.o
// RUN: %sarif %t.sarif | FileCheck %s
// CHECK: counts error=0 {{.*}} proved={{[1-9]}}
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
