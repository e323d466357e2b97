;; IN and INPUT. A reply is kept in VAR_BUFFER with a CR after it, and VAR_POINTER is the low byte
;; of the address of what has not been used. R9 is that pointer while a value is being read.

ROUTINE INPUT_DROP
; Forgets what is left of the last reply.
INPUT_DROP:
        LDI  <VAR_POINTER
        PLO  R7
        LDI  <VAR_BUFFER
        STR  R7
        INC  R7
        LDI  13
        STR  R7
        SEP  R5

ROUTINE ERROR_IN_REPLY
; RUN_ERROR, at the line of the INPUT that is under way.
ERROR_IN_REPLY:
        LDI  <VAR_LINE
        PLO  R7
        LDA  R7
        PHI  RA
        LDN  R7
        PLO  RA
        BR   RUN_ERROR

ROUTINE INPUT_VALUE
; Gives the next value in RA, and asks for a line if there is none. The caller's line follows.
INPUT_VALUE:
        LDI  <VAR_LINE
        PLO  R7
        LDA  R6
        STR  R7
        INC  R7
        LDA  R6
        STR  R7
        LDI  <VAR_POINTER
        PLO  R7
        LDN  R7
INPUT_LOOK:
        PLO  R9
        CALL REPLY_PEEK
        XRI  13
        BZ   INPUT_ASK
        CALL REPLY_ACCEPT
        DB   ","
        CALL REPLY_SUM
        LDI  <VAR_POINTER
        PLO  R7
        GLO  R9
        STR  R7
        SEP  R5
INPUT_CANCEL:
        CALL PRINT_LINE_END
INPUT_ASK:
        CALL PRINT_TEXT
        DB   "? ",0
        LDI  <VAR_BUFFER
        PLO  R9
INPUT_KEY:
        CALL HOOK_IN
        ANI  $7F
        STR  R9
        XRI  13
        BZ   INPUT_ENTERED
        LDN  R9
        XRI  24                 ; Control-X
        BZ   INPUT_CANCEL
        LDN  R9
        XRI  127
        BZ   INPUT_RUB_OUT
        LDN  R9
        XRI  8
        BZ   INPUT_BACKSPACE
        LDN  R9
        SMI  32
        BNF  INPUT_KEY
        GLO  R9
        INC  R9
        XRI  <VAR_BUFFER+80
        BNZ  INPUT_KEY
        CALL ERROR_IN_REPLY
        DW   5
INPUT_RUB_OUT:
        LDI  8
        CALL HOOK_OUT
INPUT_BACKSPACE:
        LDI  32
        CALL HOOK_OUT
        GLO  R9
        XRI  <VAR_BUFFER
        BZ   INPUT_KEY
        DEC  R9
        LDI  8
        CALL HOOK_OUT
        BR   INPUT_KEY
INPUT_ENTERED:
IF COLUMNS
        LDI  <VAR_COLUMN
        PLO  R7
        LDI  0
        STR  R7
ENDIF
        LDI  10
        CALL HOOK_OUT
        LDI  <VAR_BUFFER
        BR   INPUT_LOOK

ROUTINE REPLY_PEEK REPLY_ACCEPT
; Skips blanks, and gives the next character in upper case.
REPLY_PEEK:
        LDA  R9
        XRI  32
        BZ   REPLY_PEEK
        DEC  R9
        LDN  R9
        SMI  97
        BNF  REPLY_AS_IT_IS
        ADI  65
        SEP  R5
REPLY_AS_IT_IS:
        LDN  R9
        SEP  R5
; Takes the next character if it is the one that follows the call, and then gives zero.
REPLY_ACCEPT:
        CALL REPLY_PEEK
        SEX  R6
        XOR
        INC  R6
        BNZ  REPLY_OTHER
        INC  R9
REPLY_OTHER:
        SEP  R5

ROUTINE REPLY_SUM
; Works out the expression at R9, into RA.
REPLY_SUM:
        LDI  0
        PHI  RA
        PLO  RA
        CALL REPLY_ACCEPT
        DB   "-"
        BZ   SUM_SUBTRACT
        CALL REPLY_ACCEPT
        DB   "+"
        CALL REPLY_TERM
SUM_NEXT:
        CALL REPLY_ACCEPT
        DB   "-"
        BZ   SUM_SUBTRACT
        CALL REPLY_ACCEPT
        DB   "+"
        BZ   SUM_TERM
        SEP  R5
SUM_SUBTRACT:
        LDI  1
SUM_TERM:
        PLO  RF
        GHI  RA
        STXD
        GLO  RA
        STXD
        GLO  RF
        STXD
        CALL REPLY_TERM
        INC  R2
        LDN  R2
        BZ   SUM_ADD
        CALL MATH_NEGATE
SUM_ADD:
        INC  R2
        GLO  RA
        ADD
        PLO  RA
        INC  R2
        GHI  RA
        ADC
        PHI  RA
        BR   SUM_NEXT
REPLY_TERM:
        CALL REPLY_FACTOR
TERM_NEXT:
        CALL REPLY_ACCEPT
        DB   "*"
        BZ   TERM_MULTIPLY
        CALL REPLY_ACCEPT
        DB   "/"
        BZ   TERM_DIVIDE
        SEP  R5
TERM_MULTIPLY:
        CALL REPLY_RIGHT
        CALL MATH_MULTIPLY
        BR   TERM_NEXT
TERM_DIVIDE:
        CALL REPLY_RIGHT
        CALL MATH_DIVIDE
        DW   $FFFF
        BR   TERM_NEXT
; These two read a factor and an expression into R8, and keep RA.
REPLY_RIGHT:
        GHI  RA
        STXD
        GLO  RA
        STXD
        CALL REPLY_FACTOR
        BR   REPLY_PAIR
REPLY_ARGUMENT:
        GHI  RA
        STXD
        GLO  RA
        STXD
        CALL REPLY_SUM
REPLY_PAIR:
        GHI  RA
        PHI  R8
        GLO  RA
        PLO  R8
        INC  R2
        LDA  R2
        PLO  RA
        LDN  R2
        PHI  RA
        SEP  R5
REPLY_FACTOR:
        LDI  0
        PHI  RA
        PLO  RA
        CALL REPLY_ACCEPT
        DB   "("
        BZ   FACTOR_GROUP
        CALL REPLY_ACCEPT
        DB   "#"
        BZ   FACTOR_HEX
        CALL REPLY_ACCEPT
        DB   "@"
        BZ   FACTOR_BYTE
        CALL FACTOR_DIGIT
        BNF  FACTOR_DECIMAL
        CALL REPLY_PEEK
        SMI  65
        SMI  26
        BNF  FACTOR_NAME
        CALL ERROR_IN_REPLY
        DW   10
FACTOR_GROUP:
        CALL REPLY_SUM
FACTOR_CLOSE:
        CALL REPLY_ACCEPT
        DB   ")"
        BNZ  FACTOR_UNCLOSED
        SEP  R5
FACTOR_UNCLOSED:
        CALL ERROR_IN_REPLY
        DW   9
FACTOR_BYTE:
        CALL REPLY_SUM
        LDN  RA
        PLO  RA
        LDI  0
        PHI  RA
        SEP  R5
; Clears DF if a decimal digit is next.
FACTOR_DIGIT:
        CALL REPLY_PEEK
        SMI  48
        SMI  10
        SEP  R5
FACTOR_DECIMAL:
        GLO  RA
        SMI  $CD                ; 3277 or more cannot take another digit
        GHI  RA
        SMBI $0C
        BDF  FACTOR_TOO_BIG
        LDA  R9
        ANI  $0F
        CALL FACTOR_APPEND
        DB   10
        SHL
        BDF  FACTOR_TOO_BIG
        CALL FACTOR_DIGIT
        BNF  FACTOR_DECIMAL
        SEP  R5
FACTOR_TOO_BIG:
        CALL ERROR_IN_REPLY
        DW   11
FACTOR_HEX_DIGIT:
        ADI  10
        INC  R9
        CALL FACTOR_APPEND
        DB   16
FACTOR_HEX:
        CALL FACTOR_DIGIT
        BNF  FACTOR_HEX_DIGIT
        SMI  7
        SMI  6
        BDF  FACTOR_DONE
        ADI  6
        BR   FACTOR_HEX_DIGIT
; Puts the digit in D after those of RA, in the base that follows the call. D is then RA.1.
FACTOR_APPEND:
        STXD
        LDI  0
        PHI  R8
        LDA  R6
        PLO  R8
        CALL MATH_MULTIPLY
        INC  R2
        GLO  RA
        ADD
        PLO  RA
        GHI  RA
        ADCI 0
        PHI  RA
FACTOR_DONE:
        SEP  R5
; A function if its name and a parenthesis are next, and otherwise a variable.
FACTOR_NAME:
        GLO  R9
        PLO  RF
        LDI  >FUNCTION_TABLE
        PHI  R8
        LDI  <FUNCTION_TABLE
        PLO  R8
FUNCTION_TRY:
        GLO  RF
        PLO  R9
        LDN  R8
        BZ   FACTOR_VARIABLE
FUNCTION_MATCH:
        CALL REPLY_PEEK
        INC  R9
        STR  R2
        LDN  R8
        XOR
        BNZ  FUNCTION_SKIP
        LDA  R8
        XRI  40                 ; the parenthesis
        BNZ  FUNCTION_MATCH
        LDA  R8
        STXD
        LDA  R8
        STXD
        CALL REPLY_SUM
        INC  R2
        LDA  R2
        PLO  RF
        LDN  R2
        PHI  RF
        BR   JUMP_TO_RF
FUNCTION_SKIP:
        LDA  R8
        XRI  40
        BNZ  FUNCTION_SKIP
        INC  R8
        INC  R8
        BR   FUNCTION_TRY
FACTOR_VARIABLE:
        LDA  R9
        ANI  $1F
        SHL
        ADI  <VA-2
        PLO  R7
        LDA  R7
        PHI  RA
        LDN  R7
        PLO  RA
        SEP  R5
; Reads a further argument into R8 and sets DF, or clears it if there is none.
FUNCTION_MORE:
        CALL REPLY_ACCEPT
        DB   ","
        SDI  0
        BNF  FACTOR_DONE
        CALL REPLY_ARGUMENT
        SMI  0
        SEP  R5
FUNCTION_ABS:
        CALL MATH_ABS
        BR   FACTOR_CLOSE
FUNCTION_SGN:
        CALL MATH_SGN
        BR   FACTOR_CLOSE
FUNCTION_MAX:
        CALL FUNCTION_MORE
        BNF  FACTOR_CLOSE
        CALL MATH_MAX
        BR   FUNCTION_MAX
FUNCTION_MIN:
        CALL FUNCTION_MORE
        BNF  FACTOR_CLOSE
        CALL MATH_MIN
        BR   FUNCTION_MIN
FUNCTION_MOD:
        CALL FUNCTION_MORE
        BNF  FACTOR_UNCLOSED
        CALL MATH_MOD
        DW   $FFFF
        BR   FACTOR_CLOSE
FUNCTION_RND:
        CALL FUNCTION_MORE
        BDF  FUNCTION_RANGE
        CALL RANDOM_BELOW
        DW   $FFFF
        BR   FACTOR_CLOSE
FUNCTION_RANGE:
        CALL RANDOM_BETWEEN
        DW   $FFFF
        BR   FACTOR_CLOSE
FUNCTION_AND:
        CALL FUNCTION_MORE
        BNF  FACTOR_CLOSE
        GHI  R8
        STR  R2
        GHI  RA
        AND
        PHI  RA
        GLO  R8
        STR  R2
        GLO  RA
        AND
        PLO  RA
        BR   FACTOR_CLOSE
FUNCTION_OR:
        CALL FUNCTION_MORE
        BNF  FACTOR_CLOSE
        GHI  R8
        STR  R2
        GHI  RA
        OR
        PHI  RA
        GLO  R8
        STR  R2
        GLO  RA
        OR
        PLO  RA
        BR   FACTOR_CLOSE
FUNCTION_XOR:
        CALL FUNCTION_MORE
        BNF  FACTOR_CLOSE
        GHI  R8
        STR  R2
        GHI  RA
        XOR
        PHI  RA
        GLO  R8
        STR  R2
        GLO  RA
        XOR
        PLO  RA
        BR   FACTOR_CLOSE
FUNCTION_TABLE:
        DB   "ABS("
        DW   FUNCTION_ABS
        DB   "AND("
        DW   FUNCTION_AND
        DB   "MAX("
        DW   FUNCTION_MAX
        DB   "MIN("
        DW   FUNCTION_MIN
        DB   "MOD("
        DW   FUNCTION_MOD
        DB   "OR("
        DW   FUNCTION_OR
        DB   "RND("
        DW   FUNCTION_RND
        DB   "SGN("
        DW   FUNCTION_SGN
        DB   "XOR("
        DW   FUNCTION_XOR
        DB   0

