;; USR, and ports whose numbers are computed. A USR routine is entered with R8 and RA its
;; arguments and D the low byte of RA, and its value is RA.1 and D.

ROUTINE USR_KEY
USR_KEY:
        LDI  1
        PHI  RA
        BR   HOOK_IN

ROUTINE USR_PUT
USR_PUT:
IF MUTE
        LDI  <VAR_MUTE
        PLO  R7
        LDN  R7
        BNZ  USR_PUT_DONE
        GLO  RA
ENDIF
        CALL HOOK_OUT
USR_PUT_DONE:
        LDI  0
        PHI  RA
        LDI  251
        SEP  R5

ROUTINE USR_PEEK USR_PEEK_WORD
USR_PEEK:
        LDI  0
        SKP
USR_PEEK_WORD:
        LDA  R8
        PHI  RA
        LDN  R8
        SEP  R5

ROUTINE USR_POKE USR_POKE_WORD
USR_POKE_WORD:
        GHI  RA
        STR  R8
        INC  R8
        GLO  RA
USR_POKE:
        STR  R8
        SEP  R5

ROUTINE USR_COMPUTED
; Goes to the address in RF, or to what stands for the interpreter's routine there.
USR_COMPUTED:
        GHI  RF
        XRI  1
        BNZ  JUMP_TO_RF
        LDI  >USR_TABLE
        PHI  RD
        LDI  <USR_TABLE
        PLO  RD
        GLO  RF
        STR  R2
USR_TRY:
        LDA  RD
        BZ   JUMP_TO_RF
        XOR
        BZ   USR_FOUND
        INC  RD
        INC  RD
        BR   USR_TRY
USR_FOUND:
        LDA  RD
        PHI  RF
        LDN  RD
        PLO  RF
        BR   JUMP_TO_RF
USR_TABLE:
        DB   $06
        DW   USR_KEY
        DB   $09
        DW   USR_PUT
        DB   $14
        DW   USR_PEEK
        DB   $16
        DW   USR_PEEK_WORD
        DB   $18
        DW   USR_POKE
        DB   $44
        DW   USR_POKE_WORD
        DB   0

ROUTINE PORT_READ PORT_WRITE
; Reads port R8 into D, or writes the low byte of RA to it. Any port but 1 to 7 reads as zero.
PORT_READ:
        LDI  0
        LSKP
PORT_WRITE:
        LDI  14
        STR  R2
        GHI  R8
        BNZ  PORT_NONE
        GLO  R8
        SMI  1
        PLO  R8
        SMI  7
        BDF  PORT_NONE
        LDN  R2                 ; each port has two bytes to read it, and three to write
        BZ   PORT_ENTRY
        GLO  R8
        ADD
        STR  R2
PORT_ENTRY:
        GLO  R8
        SHL
        ADD
        ADI  <PORT_TABLE
        PLO  RF
        LDI  >PORT_TABLE
        ADCI 0
        PHI  RF
        GLO  RA
        STR  R2
        BR   JUMP_TO_RF
PORT_NONE:
        LDI  0
        SEP  R5
PORT_TABLE:
        INP  1
        SEP  R5
        INP  2
        SEP  R5
        INP  3
        SEP  R5
        INP  4
        SEP  R5
        INP  5
        SEP  R5
        INP  6
        SEP  R5
        INP  7
        SEP  R5
        OUT  1
        DEC  R2
        SEP  R5
        OUT  2
        DEC  R2
        SEP  R5
        OUT  3
        DEC  R2
        SEP  R5
        OUT  4
        DEC  R2
        SEP  R5
        OUT  5
        DEC  R2
        SEP  R5
        OUT  6
        DEC  R2
        SEP  R5
        OUT  7
        DEC  R2
        SEP  R5

