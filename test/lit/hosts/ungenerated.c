// An unused function for which Clang cannot generate code does not stop the check; a used one does, clearly.
// DEFINE: %{check} = %ai --target=x86_64-linux-gnu %s
// RUN: %{check} 2>&1 | FileCheck %s --check-prefix=UNUSED --implicit-check-not=ai-check:
// RUN: %{check} -DUSED 2>&1 | FileCheck %s --check-prefix=USED

static inline void needs_avx(void) {
    __builtin_ia32_vzeroall();
    // USED: warning: ai-check: {{.*}}ungenerated.c:[[#@LINE-1]]:5: cannot generate code: {{.*}}avx
}

int fault(int x) {
#ifdef USED
    needs_avx();
#endif
    int zero = 0;
    return x / zero; // UNUSED: ungenerated.c:[[#@LINE]]:14: warning: {{.*}} [ai-division-by-zero]
}
