;; The run-time library: entry, calls, the end of a run, and errors.
;;
;; The files of this folder are joined and built into tsbasic. ../linker.c reads these directives:
;;
;;   ROUTINE NAME...    starts a part that is linked if one of those labels is wanted
;;   IF [!]CONDITION    with ELSE and ENDIF; linker.c lists the conditions
;;   CALL NAME          is SEP R4 and the address
;;   WAIT HALVES,SPENT  takes exactly that many half bits of the serial line, less SPENT cycles
;;   ;;                 starts a comment that is not copied to the output
;;
;; Write short branches: the assembler makes long those that need it. A routine cannot run on into
;; the next. Each label has an underscore, which the labels of a program's ! lines may not.
;;
;;   R2 stack   R3 program counter   R4 call   R5 return   R6 return address
;;   R7, R9 and RB point into the page of variables; only their low bytes ever change
;;   RA is the value and the left operand, and R8 the right operand
;;   RD, RF and RE.0 are scratch.   R0, R1, RC and RE.1 are not used.

ROUTINE CODE_START
IF LOW_JUMP
        ORG  0
        NOP
        LBR  CODE_START
ENDIF
IF ELFOS
        ORG  CODE_ORIGIN-6
        DW   CODE_START,CODE_END-CODE_START,CODE_START ; load address, length, entry
ENDIF
        ORG  CODE_ORIGIN
CODE_START:
        LBR  COLD_START
        LBR  RUN_PROGRAM        ; the entry for a call through R4
HOOK_IN:
        LBR  CONSOLE_IN         ; waits for a key, echoes it, and gives it in D
HOOK_OUT:
        LBR  CONSOLE_OUT        ; prints D
COLD_START:
        LDI  >STACK_TOP
        PHI  R2
        LDI  <STACK_TOP
        PLO  R2
IF !ELFOS
        LDI  >SCRT_CALL
        PHI  R4
        LDI  <SCRT_CALL
        PLO  R4
        LDI  >SCRT_RETURN
        PHI  R5
        LDI  <SCRT_RETURN
        PLO  R5
        LDI  >COLD_GO
        PHI  R3
        LDI  <COLD_GO
        PLO  R3
        SEP  R3
COLD_GO:
ENDIF
IF UART
        SEX  R3
IF GROUP
        OUT  1                  ; selects the UART's group of ports
        DB   UART_GROUP
ENDIF
        OUT  3
        DB   $19                ; eight bits, no parity, one stop bit
ENDIF
IF UT71
        LDI  $80                ; the monitor's delay routine
        PHI  RC
        LDI  $EF
        PLO  RC
ENDIF
IF MEMBERSHIP
        LDI  $FF                ; a frame with no start bit, for the line to settle
        SMI  0
        CALL SERIAL_FRAME
ENDIF
        CALL RUN_PROGRAM
IF UT71
        CALL $B453              ; back to MicroDOS
        DB   $1E
ENDIF
IF ELFOS
        LBR  $0303              ; o_wrmboot
ELSE
COLD_IDLE:
        IDL
        BR   COLD_IDLE
ENDIF

; Keeps the way out for END, and clears the variables.
RUN_PROGRAM:
        LDI  >VAR_COLUMN
        PHI  R7
        PHI  R9
        PHI  RB
        LDI  <VAR_FRAME+3
        PLO  R7
        SEX  R7
        GLO  R6
        STXD
        GHI  R6
        STXD
        GLO  R2
        STXD
        GHI  R2
        STR  R7
        SEX  R2
RUN_CLEAR:
        DEC  R7
        LDI  0
        STR  R7
        GLO  R7
        XRI  <VAR_COLUMN
        BNZ  RUN_CLEAR
IF INPUT
        CALL INPUT_DROP
ENDIF
IF RETURNS
        CALL PROGRAM_START
        PLO  RA                 ; RETURN without GOSUB comes here, with its line
        CALL RUN_ERROR
        DW   2
PROGRAM_START:
ENDIF

ROUTINE SCRT_CALL SCRT_RETURN
; SEP R4 and an address calls, and SEP R5 returns. Both keep D and DF, and set X to 2.
SCRT_ENTER:
        SEP  R3
SCRT_CALL:
        PLO  RE
        SEX  R2
        GHI  R6
        STXD
        GLO  R6
        STXD
        GHI  R3
        PHI  R6
        GLO  R3
        PLO  R6
        LDA  R6
        PHI  R3
        LDA  R6
        PLO  R3
        GLO  RE
        BR   SCRT_ENTER
SCRT_LEAVE:
        SEP  R3
SCRT_RETURN:
        PLO  RE
        GHI  R6
        PHI  R3
        GLO  R6
        PLO  R3
        SEX  R2
        INC  R2
        LDA  R2
        PLO  R6
        LDN  R2
        PHI  R6
        GLO  RE
        BR   SCRT_LEAVE

ROUTINE PROGRAM_END
; Returns from RUN_PROGRAM, however deep the calls are.
PROGRAM_END:
IF MUTE
        CALL PRINT_ON
ENDIF
        CALL PRINT_LINE_END
        LDI  <VAR_FRAME
        PLO  R7
        LDA  R7
        PHI  R2
        LDA  R7
        PLO  R2
        LDA  R7
        PHI  R6
        LDN  R7
        PLO  R6
        SEP  R5

ROUTINE RUN_ERROR
; Prints the error whose number follows the call, at the line in RA, and ends the run.
RUN_ERROR:
IF INPUT
        GHI  RA                 ; a negative line stands for that of the INPUT under way
        SHL
        BDF  ERROR_IN_REPLY
ENDIF
        GHI  RA
        STXD
        GLO  RA
        STXD
IF MUTE
        CALL PRINT_ON
ENDIF
        CALL PRINT_TEXT
        DB   13,10,"!",0
        LDA  R6
        PHI  RA
        LDA  R6
        PLO  RA
        CALL PRINT_NUMBER
        CALL PRINT_TEXT
        DB   " AT #",0
        INC  R2
        LDA  R2
        PLO  RA
        LDN  R2
        PHI  RA
        CALL PRINT_NUMBER
        LDI  7
        CALL HOOK_OUT
        BR   PROGRAM_END

ROUTINE STACK_FULL
; A GOSUB has found the stack in the last page that it may use.
STACK_FULL:
IF MUTE
        CALL PRINT_ON
ENDIF
        CALL PRINT_TEXT
        DB   13,10,"!673",7,0
        BR   PROGRAM_END

ROUTINE FIND_LINE
; Gives in RF the address of line RA. The caller's line follows the call.
FIND_LINE:
        LDI  >LINE_TABLE
        PHI  R8
        LDI  <LINE_TABLE
        PLO  R8
        SEX  R8
        BR   FIND_TRY
FIND_SKIP_WORD:
        INC  R8
FIND_SKIP_BYTE:
        INC  R8
        INC  R8
        INC  R8
FIND_TRY:
        LDN  R8
        SHL
        BDF  FIND_MISSING
        GHI  RA
        XOR
        BNZ  FIND_SKIP_WORD
        INC  R8
        GLO  RA
        XOR
        BNZ  FIND_SKIP_BYTE
        INC  R8
        LDXA
        PHI  RF
        LDX
        PLO  RF
        INC  R6
        INC  R6
        SEP  R5
FIND_MISSING:
        GHI  RA                 ; the error shows the line that was wanted, unless that is 0
        BNZ  FIND_FAIL
        GLO  RA
        BNZ  FIND_FAIL
        LDA  R6
        PHI  RA
        LDA  R6
        PLO  RA
FIND_FAIL:
        CALL RUN_ERROR
        DW   7

ROUTINE JUMP_TO_RF
; Goes to the address in RF, with D the low byte of RA.
JUMP_TO_RF:
        LDI  >JUMP_LOAD
        PHI  RD
        LDI  <JUMP_LOAD
        PLO  RD
        SEP  RD
JUMP_LOAD:
        GHI  RF
        PHI  R3
        GLO  RF
        PLO  R3
        GLO  RA
        SEP  R3

