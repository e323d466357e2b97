;; Arithmetic and functions. Each takes RA, and R8 if it has two operands, and gives RA.

ROUTINE MATH_NEGATE MATH_ABS
MATH_ABS:
        GHI  RA
        SHL
        BNF  MATH_POSITIVE
MATH_NEGATE:
        GLO  RA
        SDI  0
        PLO  RA
        GHI  RA
        SDBI 0
        PHI  RA
MATH_POSITIVE:
        SEP  R5

ROUTINE MATH_SGN
MATH_SGN:
        GHI  RA
        SHL
        LDI  $FF
        BDF  SGN_NEGATIVE
        GLO  RA
        STR  R2
        GHI  RA
        OR
        BZ   SGN_LOW
        LDI  0
        PHI  RA
        LDI  1
        BR   SGN_LOW
SGN_NEGATIVE:
        PHI  RA
SGN_LOW:
        PLO  RA
        SEP  R5

ROUTINE MATH_COMPARE
; Sets DF if R8 is at least RA.
MATH_COMPARE:
        GLO  RA
        STR  R2
        GLO  R8
        SM
        GHI  RA
        XRI  $80
        STR  R2
        GHI  R8
        XRI  $80
        SMB
        SEP  R5

ROUTINE MATH_MAX MATH_MIN
MATH_MAX:
        CALL MATH_COMPARE
        BDF  MATH_TAKE_RIGHT
        SEP  R5
MATH_MIN:
        CALL MATH_COMPARE
        BDF  MATH_KEEP_LEFT
MATH_TAKE_RIGHT:
        GHI  R8
        PHI  RA
        GLO  R8
        PLO  RA
MATH_KEEP_LEFT:
        SEP  R5

ROUTINE MATH_MULTIPLY
; Adds RA, doubled each time in RF, for each bit of R8, and stops when there are no more.
MATH_MULTIPLY:
        GHI  RA
        PHI  RF
        GLO  RA
        PLO  RF
        LDI  0
        PHI  RA
        PLO  RA
MULTIPLY_BIT:
        GHI  R8
        SHR
        PHI  R8
        GLO  R8
        SHRC
        PLO  R8
        BNF  MULTIPLY_DOUBLE
        GLO  RF
        STR  R2
        GLO  RA
        ADD
        PLO  RA
        GHI  RF
        STR  R2
        GHI  RA
        ADC
        PHI  RA
MULTIPLY_DOUBLE:
        GLO  RF
        SHL
        PLO  RF
        GHI  RF
        SHLC
        PHI  RF
        GLO  R8
        BNZ  MULTIPLY_BIT
        GHI  R8
        BNZ  MULTIPLY_BIT
        SEP  R5

ROUTINE MATH_DIVIDE MATH_MOD
; The caller's line follows the call. RD.1 has bit 7 set if the result is negative, and bit 0 if it
; is the remainder, which grows in RF. RD.0 counts the bits.
MATH_MOD:
        GHI  RA
        ORI  1
        BR   DIVIDE_SIZES
MATH_DIVIDE:
        GHI  R8
        STR  R2
        GHI  RA
        XOR
        ANI  $80
DIVIDE_SIZES:
        PHI  RD
        GHI  RA
        SHL
        BNF  DIVIDE_RIGHT
        CALL MATH_NEGATE
DIVIDE_RIGHT:
        GHI  R8
        SHL
        BNF  DIVIDE_CHOOSE
        GLO  R8
        SDI  0
        PLO  R8
        GHI  R8
        SDBI 0
        PHI  R8
DIVIDE_CHOOSE:
        LDI  0
        PHI  RF
        PLO  RF
        GLO  R8
        STR  R2
        GHI  R8
        BNZ  DIVIDE_HALF
        GLO  R8
        BZ   DIVIDE_BY_ZERO
        GHI  RA
        SM
        LDI  16
        BDF  DIVIDE_NARROW
DIVIDE_HALF:
        GHI  RA                 ; the quotient fits in a byte, so eight steps will do
        PLO  RF
        GLO  RA
        PHI  RA
        LDI  0
        PLO  RA
        GLO  R8
        SMI  129
        GHI  R8
        SMBI 0
        LDI  8
        BDF  DIVIDE_WIDE
DIVIDE_NARROW:
        PLO  RD                 ; the divisor is at most 128, so the remainder stays in a byte
NARROW_BIT:
        GLO  RA
        SHL
        PLO  RA
        GHI  RA
        SHLC
        PHI  RA
        GLO  RF
        SHLC
        PLO  RF
        SM
        BNF  NARROW_NEXT
        PLO  RF
        INC  RA
NARROW_NEXT:
        DEC  RD
        GLO  RD
        BNZ  NARROW_BIT
        BR   DIVIDE_RESULT
DIVIDE_WIDE:
        PLO  RD
        GHI  R8
        STXD
        GLO  R8
        STR  R2
WIDE_BIT:
        GHI  RA                 ; the quotient comes into RA.1 as the dividend leaves it
        SHLC
        PHI  RA
        GLO  RF
        SHLC
        PLO  RF
        GHI  RF
        SHLC
        PHI  RF
        GLO  RF
        SM
        PLO  RE
        INC  R2
        GHI  RF
        SMB
        DEC  R2
        BNF  WIDE_NEXT
        PHI  RF
        GLO  RE
        PLO  RF
WIDE_NEXT:
        DEC  RD
        GLO  RD
        BNZ  WIDE_BIT
        INC  R2
        GHI  RA
        SHLC
        PLO  RA
        LDI  0
        PHI  RA
DIVIDE_RESULT:
        INC  R6
        INC  R6
        GHI  RD
        SHR
        BNF  DIVIDE_SIGN
        GHI  RF
        PHI  RA
        GLO  RF
        PLO  RA
DIVIDE_SIGN:
        GHI  RD
        SHL
        BDF  MATH_NEGATE
        SEP  R5
DIVIDE_BY_ZERO:
        LDA  R6
        PHI  RA
        LDA  R6
        PLO  RA
        CALL RUN_ERROR
        DW   13

ROUTINE RANDOM_BELOW RANDOM_BETWEEN
; RND(RA) and RND(RA,R8). The caller's line follows the call. It draws from a xorshift generator
; under the mask in RD until the number is within the range, so that none is favoured.
RANDOM_BELOW:
        GLO  RA
        PLO  R8
        GHI  RA
        PHI  R8
        SHL
        BDF  RANDOM_EMPTY
        DEC  R8
        LDI  0
        PHI  RA
        PLO  RA
RANDOM_BETWEEN:
        CALL MATH_COMPARE
        BNF  RANDOM_EMPTY
        GLO  RA
        STR  R2
        GLO  R8
        SM
        PLO  R8
        GHI  RA
        STR  R2
        GHI  R8
        SMB
        PHI  R8                 ; the most that may be added to RA
        PHI  RF
        GLO  R8
        PLO  RF
        LDI  0
        PHI  RD
        PLO  RD
RANDOM_MASK:
        GHI  RF
        BNZ  RANDOM_WIDEN
        GLO  RF
        BZ   RANDOM_DRAW
RANDOM_WIDEN:
        GHI  RF
        SHR
        PHI  RF
        GLO  RF
        SHRC
        PLO  RF
        GLO  RD
        SHL
        ORI  1
        PLO  RD
        GHI  RD
        SHLC
        PHI  RD
        BR   RANDOM_MASK
RANDOM_DRAW:
        LDI  <VAR_SEED
        PLO  R7
        LDI  <VAR_SEED+1
        PLO  RB
        SEX  R7
        LDN  RB
        OR
        BNZ  RANDOM_SHIFT
        LDI  $A7                ; zero would never change
        STR  R7
RANDOM_SHIFT:
        LDN  R7
        SHR
        LDN  RB
        SHRC
        XOR
        STR  R7
        SHRC
        SEX  RB
        XOR
        STR  RB
        SEX  R7
        XOR
        STR  R7
        GHI  RD
        AND
        PHI  RF
        SEX  RB
        GLO  RD
        AND
        PLO  RF
        SEX  R2
        STR  R2
        GLO  R8
        SM
        GHI  RF
        STR  R2
        GHI  R8
        SMB
        BNF  RANDOM_DRAW
        GLO  RF
        STR  R2
        GLO  RA
        ADD
        PLO  RA
        GHI  RF
        STR  R2
        GHI  RA
        ADC
        PHI  RA
        INC  R6
        INC  R6
        SEP  R5
RANDOM_EMPTY:
        LDA  R6
        PHI  RA
        LDA  R6
        PLO  RA
        CALL RUN_ERROR
        DW   1001

