# math.h.
version: 1
functions:
  sqrt:
    aliases: [sqrtf, sqrtl]
    parameters: float x
    steps: [returns(sqrt(x))]
  fabs:
    aliases: [fabsf, fabsl]
    parameters: float x
    steps: [returns(fabs(x))]
  floor:
    aliases: [floorf, floorl]
    parameters: float x
    steps: [returns(floor(x))]
  ceil:
    aliases: [ceilf, ceill]
    parameters: float x
    steps: [returns(ceil(x))]
  trunc:
    aliases: [truncf, truncl]
    parameters: float x
    steps: [returns(trunc(x))]
  round:
    aliases: [roundf, roundl, rint, rintf, rintl, nearbyint, nearbyintf, nearbyintl]
    parameters: float x
    steps: [returns(round(x))]
  fmod:
    aliases: [fmodf, fmodl]
    parameters: float x, float y
    steps:
      - returns(fmod(x, y))
  fmin:
    aliases: [fminf, fminl]
    parameters: float x, float y
    steps:
      - returns(fmin(x, y))
  fmax:
    aliases: [fmaxf, fmaxl]
    parameters: float x, float y
    steps:
      - returns(fmax(x, y))
  sin:
    aliases: [sinf, sinl, cos, cosf, cosl, tanh, tanhf, tanhl, erf, erff, erfl]
    steps:
      - returns(real_or_nan(-1, 1))
  asin:
    aliases: [asinf, asinl, atan, atanf, atanl]
    steps:
      - returns(real_or_nan(-1.5708, 1.5708))
  acos:
    aliases: [acosf, acosl]
    steps:
      - returns(real_or_nan(0, 3.1416))
  atan2:
    aliases: [atan2f, atan2l]
    steps:
      - returns(real_or_nan(-3.1416, 3.1416))
  exp:
    aliases: [expf, expl, exp2, exp2f, exp2l, hypot, hypotf, hypotl, acosh, acoshf, acoshl, fdim, fdimf,
              fdiml]
    steps:
      - returns(real_or_nan(0, inf))
  expm1:
    aliases: [expm1f, expm1l]
    steps:
      - returns(real_or_nan(-1, inf))
  cosh:
    aliases: [coshf, coshl]
    steps:
      - returns(real_or_nan(1, inf))
  erfc:
    aliases: [erfcf, erfcl]
    steps:
      - returns(real_or_nan(0, 2))
  # These have no effects, and may return anything.
  tan:
    aliases: [tanf, tanl, sinh, sinhf, sinhl, asinh, asinhf, asinhl, atanh, atanhf, atanhl, log, logf, logl,
              log2, log2f, log2l, log10, log10f, log10l, log1p, log1pf, log1pl, logb, logbf, logbl, ilogb,
              ilogbf, ilogbl, pow, powf, powl, cbrt, cbrtf, cbrtl, tgamma, tgammaf, tgammal, ldexp, ldexpf,
              ldexpl, scalbn, scalbnf, scalbnl, scalbln, scalblnf, scalblnl, remainder, remainderf,
              remainderl, copysign, copysignf, copysignl, nextafter, nextafterf, nextafterl, nexttoward,
              nexttowardf, nexttowardl, fma, fmaf, fmal, lrint, lrintf, lrintl, llrint, llrintf, llrintl,
              lround, lroundf, lroundl, llround, llroundf, llroundl, lgamma, lgammaf, lgammal]
  __fpclassify:
    aliases: [__fpclassifyf, __fpclassifyl, __isnan, __isnanf, __isnanl, __isinf, __isinff, __isinfl]
  nan:
    aliases: [nanf, nanl]
    parameters: pointer tag
    steps: [length(tag)]
  frexp:
    aliases: [frexpf]
    parameters: float x, pointer exponent
    steps:
      - fills(exponent, between(-1073, 1024), 1, INT_SIZE)
  frexpl:
    parameters: float x, pointer exponent
    steps:
      - fills(exponent, between(-16493, 16384), 1, INT_SIZE)
  remquo:
    aliases: [remquof, remquol]
    parameters: float x, float y, pointer quotient
    steps:
      - writes(quotient, INT_SIZE)
  modf:
    parameters: float x, pointer whole
    steps:
      - writes(whole, DOUBLE_SIZE)
      - returns(real_or_nan(-1, 1))
  modff:
    parameters: float x, pointer whole
    steps:
      - writes(whole, 4)
      - returns(real_or_nan(-1, 1))
  modfl:
    parameters: float x, pointer whole
    steps:
      - writes(whole, between(DOUBLE_SIZE, LONG_DOUBLE_SIZE))
      - returns(real_or_nan(-1, 1))
