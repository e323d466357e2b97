;; PRINT. The column is counted only in a program that has a comma to need it.

ROUTINE PRINT_CHARACTER
; Prints D.
PRINT_CHARACTER:
IF MUTE
        PLO  RE
        LDI  <VAR_MUTE
        PLO  R7
        LDN  R7
        BZ   PRINT_ALOUD
        SEP  R5
PRINT_ALOUD:
        GLO  RE
ENDIF
IF COLUMNS
        PLO  RE
        LDI  <VAR_COLUMN
        PLO  R7
        GLO  RE
        XRI  13
        BZ   PRINT_SET_COLUMN
        ANI  $E0                ; a control character takes no column
        BZ   PRINT_COUNTED
        ANI  $C0                ; nor does the rest of a UTF-8 character
        XRI  $80
        BZ   PRINT_COUNTED
        LDN  R7
        ADI  1
PRINT_SET_COLUMN:
        STR  R7
PRINT_COUNTED:
        GLO  RE
ENDIF
        BR   HOOK_OUT

ROUTINE PRINT_TEXT
; Prints the text that follows the call, up to a zero.
PRINT_TEXT_NEXT:
        CALL PRINT_CHARACTER
PRINT_TEXT:
        LDA  R6
        BNZ  PRINT_TEXT_NEXT
        SEP  R5

ROUTINE PRINT_LINE_END
PRINT_LINE_END:
        LDI  13
        CALL PRINT_CHARACTER
        LDI  10
        BR   PRINT_CHARACTER

ROUTINE PRINT_TAB
; Prints blanks up to the next multiple of eight columns.
PRINT_TAB:
        LDI  <VAR_COLUMN
        PLO  R7
        LDN  R7
        ANI  7
        SDI  8
        PLO  R8
PRINT_TAB_NEXT:
        LDI  32
        CALL PRINT_CHARACTER
        DEC  R8
        GLO  R8
        BNZ  PRINT_TAB_NEXT
        SEP  R5

ROUTINE PRINT_NUMBER
; Prints RA in decimal. RF.0 is the digit, and RF.1 is zero until one has been printed.
PRINT_NUMBER:
        GHI  RA
        SHL
        BNF  NUMBER_SIZE
        LDI  45                 ; a minus sign
        CALL PRINT_CHARACTER
        CALL MATH_NEGATE
NUMBER_SIZE:
        LDI  >NUMBER_LOW
        PHI  R8
        LDI  <NUMBER_LOW
        PLO  R8
        LDI  0
        PHI  RF
NUMBER_DIGIT:
        LDI  0
        PLO  RF
        SEX  R8
NUMBER_SUBTRACT:
        GLO  RA
        SM
        PLO  RE
        DEC  R8
        GHI  RA
        SMB
        INC  R8
        BNF  NUMBER_COUNTED
        PHI  RA
        GLO  RE
        PLO  RA
        INC  RF
        BR   NUMBER_SUBTRACT
NUMBER_COUNTED:
        SEX  R2
        GLO  RF
        BNZ  NUMBER_SHOW
        GHI  RF
        BZ   NUMBER_NEXT
NUMBER_SHOW:
        GLO  RF
        ADI  48
        PHI  RF
        CALL PRINT_CHARACTER
NUMBER_NEXT:
        LDA  R8
        INC  R8
        XRI  10
        BNZ  NUMBER_DIGIT
        GLO  RA
        ADI  48
        BR   PRINT_CHARACTER
NUMBER_POWERS:
        DB   39                 ; 10000, with a label on its low byte
NUMBER_LOW:
        DB   16
        DW   1000,100,10

ROUTINE PRINT_HEX
; Prints the last R8 hexadecimal digits of RA, or all four unless R8 is 1 to 3.
PRINT_HEX:
        GHI  R8
        BNZ  HEX_FOUR
        GLO  R8
        SMI  1
        BZ   HEX_ONE
        SMI  1
        BZ   HEX_TWO
        SMI  1
        BZ   HEX_THREE
HEX_FOUR:
        GHI  RA
        CALL HEX_HIGH_DIGIT
HEX_THREE:
        GHI  RA
        CALL HEX_LOW_DIGIT
HEX_TWO:
        GLO  RA
        CALL HEX_HIGH_DIGIT
HEX_ONE:
        GLO  RA
        BR   HEX_LOW_DIGIT
HEX_HIGH_DIGIT:
        SHR
        SHR
        SHR
        SHR
HEX_LOW_DIGIT:
        ANI  $0F
        SMI  10
        BNF  HEX_DECIMAL
        ADI  7
HEX_DECIMAL:
        ADI  58
        BR   PRINT_CHARACTER

ROUTINE PRINT_ON PRINT_OFF
; TOUT and NOUT.
PRINT_ON:
        LDI  0
        LSKP
PRINT_OFF:
        LDI  1
        PLO  RE
        LDI  <VAR_MUTE
        PLO  R7
        GLO  RE
        STR  R7
        SEP  R5

