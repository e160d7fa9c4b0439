// `ai-check -p` has Clang read this before each file that the build compiles with GCC.
#pragma clang system_header

// Clang would ignore the attribute and the pragma, and lay out the bytes in another order.
#pragma GCC poison scalar_storage_order __scalar_storage_order__

// Where Microsoft's bit-fields are the default, Clang may ignore the attribute that turns them off.
#if defined _WIN32 && !__has_attribute(gcc_struct)
#pragma GCC poison gcc_struct __gcc_struct__
#endif

// Clang's own claim is 4.2, so any other version is that of the build's compiler.
#if defined __clang__ && (__GNUC__ != 4 || __GNUC_MINOR__ != 2)
#undef __clang__
#undef __clang_major__
#undef __clang_minor__
#undef __clang_patchlevel__
#undef __clang_version__
#undef __llvm__

// A built-in function of GCC's must not pass for a function without a body.
#pragma clang diagnostic error "-Wimplicit-function-declaration"

// Fortified headers pass on variable arguments in a way that Clang lacks, and would lose them in silence.
#undef _FORTIFY_SOURCE
#define __builtin_va_arg_pack() clang_lacks_va_arg_pack
#define __builtin_va_arg_pack_len() clang_lacks_va_arg_pack

// What C libraries expect of such a version.
#define __malloc__(...) __malloc__
#if __GNUC__ >= 7
#define _Float32 float
#define _Float32x double
#define _Float64 double
#define _Float64x long double
#ifdef __SIZEOF_FLOAT128__
#define _Float128 __float128
#else
#define _Float128 long double
#endif
#endif
#endif
