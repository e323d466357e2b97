;; The console of each target. CONSOLE_IN waits for a key, echoes it and gives it in D. CONSOLE_OUT
;; prints D and keeps it. Both keep every register but RE.0.

ROUTINE CONSOLE_IN CONSOLE_OUT
IF UART
; A CDP1854, with its data on port 2 and its status on port 3.
CONSOLE_IN:
        INP  3
        SHR                     ; data available
        BNF  CONSOLE_IN
        INP  2
CONSOLE_OUT:
        STXD
CONSOLE_BUSY:
        INP  3
        SHL                     ; transmitter ready
        BNF  CONSOLE_BUSY
        INC  R2
        LDN  R2
        OUT  2
        DEC  R2
        SEP  R5
ENDIF
IF MONITOR
; The routines of the board's own software, which may change RD and RF.
CONSOLE_IN:
        SMI  0
        BR   CONSOLE_EITHER
CONSOLE_OUT:
        ADI  0
CONSOLE_EITHER:
        PLO  RE
        GHI  RD
        STXD
        GLO  RD
        STXD
        GHI  RF
        STXD
        GLO  RF
        STXD
        BDF  CONSOLE_READ
        GLO  RE
        STXD
IF UT71
        PHI  RF
        CALL $81A4              ; TYPE
ENDIF
IF ELFBIOS
        CALL $FF03              ; f_type
ENDIF
IF ELFOS
        CALL $0330              ; o_type
ENDIF
        INC  R2
        LDN  R2
        BR   CONSOLE_DONE
CONSOLE_READ:
IF UT71
        CALL $813E              ; READ
ENDIF
IF ELFBIOS
        CALL $FF06              ; f_read
ENDIF
IF ELFOS
        CALL $0336              ; o_readkey
ENDIF
CONSOLE_DONE:
        PLO  RE
        INC  R2
        LDA  R2
        PLO  RF
        LDA  R2
        PHI  RF
        LDA  R2
        PLO  RD
        LDN  R2
        PHI  RD
        GLO  RE
        SEP  R5
ENDIF
IF MEMBERSHIP
; A serial line made by counting cycles: EF3 receives and Q sends, eight bits and no parity.
        FIT
CONSOLE_IN:
        GLO  RF
        STXD
        LDI  8
        PLO  RF
SERIAL_IDLE:
IF EF3_IDLES_HIGH
        B3   SERIAL_IDLE
ELSE
        BN3  SERIAL_IDLE
ENDIF
        WAIT 1,-11
SERIAL_RECEIVE:
        WAIT 2,18
        GLO  RE
        SHR
IF EF3_IDLES_HIGH
        B3   SERIAL_GOT_ONE
ELSE
        BN3  SERIAL_GOT_ONE
ENDIF
        SEX  R2                 ; both ways take the same time
        BR   SERIAL_GOT
SERIAL_GOT_ONE:
        ORI  $80
        SEX  R2
SERIAL_GOT:
        PLO  RE
        DEC  RF
        GLO  RF
        BNZ  SERIAL_RECEIVE
        WAIT 2,18
        INC  R2
        LDN  R2
        PLO  RF
        GLO  RE
CONSOLE_OUT:
        ADI  0
; Sends DF, the eight bits of D, and a stop bit.
SERIAL_FRAME:
        PLO  RE
        STXD
        GLO  RF
        STXD
        LDI  10
        PLO  RF
SERIAL_SEND:
        BDF  SERIAL_SEND_ONE
IF Q_IDLES_HIGH
        REQ
        BR   SERIAL_SENT
SERIAL_SEND_ONE:
        SEQ
ELSE
        SEQ
        BR   SERIAL_SENT
SERIAL_SEND_ONE:
        REQ
ENDIF
        SEX  R2                 ; both ways take the same time
SERIAL_SENT:
        WAIT 2,20
        GLO  RE
        SHR
        ORI  $80
        PLO  RE
        DEC  RF
        GLO  RF
        BNZ  SERIAL_SEND
        ENDFIT
        INC  R2
        LDA  R2
        PLO  RF
        LDN  R2
        SEP  R5
ENDIF

