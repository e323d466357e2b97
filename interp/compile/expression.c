/* The expression parser. It works by operator precedence on a stack of its own, so how deeply a
 * user nests costs no C stack. */
#include <string.h>

#include "interp/compile/applications.h"
#include "interp/compile/operators.h"

enum {
    NESTING_MAX = 64
};

typedef enum {
    PENDING_OPERATOR,
    PENDING_GROUP,
    PENDING_BUILTIN,
    PENDING_FUNCTION,
    PENDING_SUBSCRIPTS
} PendingKind;

/* An operator that awaits its right side, or an open parenthesis. */
typedef struct {
    PendingKind kind;
    const Operator *op;
    uint8_t precedence;
    const Builtin *builtin;
    Name name;
    int depth;         /* of the operand stack when the parenthesis opened */
    Address start;     /* of the code within the parenthesis */
    bool had_operator; /* in the expression around the parenthesis */
} Pending;

typedef struct {
    Compiler *compiler;
    Pending pending[NESTING_MAX];
    int count;
    bool had_operator; /* since the innermost open parenthesis */
} Parser;

static void push_pending(Parser *parser, Pending pending)
{
    if (parser->count == NESTING_MAX) {
        compile_fail(parser->compiler, FAULT_TOO_COMPLEX);
        return;
    }
    if (pending.kind != PENDING_OPERATOR) {
        pending.depth = parser->compiler->depth;
        pending.start = next_address(parser->compiler);
        pending.had_operator = parser->had_operator;
        parser->had_operator = false;
    }
    parser->pending[parser->count++] = pending;
}

/* The precedence of the operator that awaits an operand, or 0 at the start of an expression. */
static uint8_t waiting_precedence(const Parser *parser)
{
    return parser->count > 0 ? parser->pending[parser->count - 1].precedence : 0;
}

static void reduce_down_to(Parser *parser, uint8_t precedence)
{
    while (parser->count > 0 && waiting_precedence(parser) >= precedence)
        apply_operator(parser->compiler, parser->pending[--parser->count].op);
}

static const Operator *accept_operator(Compiler *compiler, const Operator *table, bool prefix)
{
    const char next = compile_peek(compiler);
    for (const Operator *op = table; op->name != NULL; op++) {
        if (op->name[0] == next && (op->form >= PREFIX_PLUS) == prefix &&
            accept_word(compiler, op->name))
            return op;
    }
    return NULL;
}

static bool take_prefix(Parser *parser)
{
    Compiler *compiler = parser->compiler;
    const Operator *op = accept_operator(compiler, compiler->syntax->operators, true);
    if (op == NULL)
        return false;
    const uint8_t before = waiting_precedence(parser);
    if (before > PRECEDENCE_WHOLE && before < op->follows)
        compile_fail(compiler, FAULT_MISPLACED_SIGN);
    /* A sign binds no more loosely than the operator before it: 2^-1*3 is (2^-1)*3. */
    const bool rises =
        op->form <= PREFIX_MINUS && !compiler->syntax->signs_take_powers && before > op->precedence;
    push_pending(parser, (Pending){PENDING_OPERATOR, op, rises ? before : op->precedence});
    return true;
}

static void take_constant(Compiler *compiler)
{
    Value value;
    const Fault fault = scan_number(&compiler->scan, compiler->machine->number, "", &value);
    if (fault != FAULT_NONE)
        compile_fail(compiler, fault);
    push_register(compiler, add_constant(compiler, value));
}

static bool may_stand_alone(const Builtin *builtin)
{
    return !is_required(builtin->arguments[0]);
}

/* Takes a function's name, if it is followed by a parenthesis or needs none. */
static const Builtin *accept_builtin(Compiler *compiler)
{
    const char next = compile_peek(compiler);
    for (const Builtin *builtin = compiler->syntax->builtins; builtin->name != NULL; builtin++) {
        Scanner ahead = compiler->scan;
        if (builtin->name[0] == next && builtin->arguments != NULL &&
            scan_word(&ahead, builtin->name) &&
            (scan_peek(&ahead) == '(' || may_stand_alone(builtin))) {
            compiler->scan = ahead;
            return builtin;
        }
    }
    return NULL;
}

/* These two return true if they have finished an operand, and false if they have opened one. */

static bool take_named(Parser *parser)
{
    Compiler *compiler = parser->compiler;
    const Syntax *syntax = compiler->syntax;
    Pending pending = {PENDING_BUILTIN, .builtin = accept_builtin(compiler)};
    if (pending.builtin != NULL) {
        if (!accept_char(compiler, '(')) {
            apply_builtin(compiler, pending.builtin, compiler->depth);
            return true;
        }
        /* A call among the arguments would move the waiting operands, in code that is dropped. */
        if (pending.builtin->is_dummy)
            pin_operands(compiler, 0);
    } else if (syntax->has_functions && accept_word(compiler, "FN ")) {
        pending.kind = PENDING_FUNCTION;
        if (syntax->functions_need_program && compiler->origin.typed)
            compile_fail(compiler, FAULT_PROGRAM_ONLY);
        if (!scan_variable(compiler, &compiler->scan, &pending.name) ||
            (compile_peek(compiler) != '(' && !syntax->has_bare_functions))
            compile_fail(compiler, FAULT_FUNCTION_SYNTAX);
        if (!accept_char(compiler, '(')) {
            apply_function(compiler, &pending.name, compiler->depth);
            return true;
        }
    } else if (!scan_variable(compiler, &compiler->scan, &pending.name)) {
        compile_fail(compiler, FAULT_OPERAND_EXPECTED);
    } else if (pending.name.takes_subscripts && accept_char(compiler, '(')) {
        pending.kind = PENDING_SUBSCRIPTS;
    } else if (pending.name.is_string) {
        emit_string_source(compiler, NATIVE(string_get),
                           resolve_name(compiler, &pending.name, SYMBOL_STRING), 0);
        return true;
    } else {
        push_register(compiler, resolve_name(compiler, &pending.name, SYMBOL_NUMBER));
        set_top_type(compiler, type_of_name(pending.name.text));
        return true;
    }
    push_pending(parser, pending);
    return false;
}

static bool take_operand(Parser *parser)
{
    Compiler *compiler = parser->compiler;
    compiler->after_operator = waiting_precedence(parser) != 0;
    if (compiler->syntax->operand != NULL && compiler->syntax->operand(compiler))
        return true;
    if (take_prefix(parser))
        return false;
    if (!compiler->syntax->one_operator && accept_char(compiler, '(')) {
        push_pending(parser, (Pending){.kind = PENDING_GROUP});
        return false;
    }
    if (scan_sees_number(compiler->scan))
        take_constant(compiler);
    else if (compile_peek(compiler) == '"' && compiler->machine->rules->strings.longest > 0)
        push_quoted(compiler);
    else
        return take_named(parser);
    return true;
}

static void close_parenthesis(Parser *parser)
{
    const Pending *open = &parser->pending[--parser->count];
    parser->had_operator = open->had_operator;
    if (open->kind == PENDING_BUILTIN && open->builtin->is_dummy)
        take_back_from(parser->compiler, open->start);
    if (open->kind == PENDING_BUILTIN)
        apply_builtin(parser->compiler, open->builtin, open->depth);
    else if (open->kind == PENDING_FUNCTION)
        apply_function(parser->compiler, &open->name, open->depth);
    else if (open->kind == PENDING_SUBSCRIPTS)
        apply_subscripts(parser->compiler, &open->name, open->depth);
}

/* Takes what follows an operand. Returns true if another is due, and false at the end. */
static bool take_connective(Parser *parser)
{
    Compiler *compiler = parser->compiler;
    for (bool is_group = false; !compiler->failed;) {
        const Operand *last = &compiler->operands[compiler->depth - 1];
        compiler->follows_integer |= last->type == TYPE_INTEGER && !last->is_truth && !is_group;
        const Scanner before = compiler->scan;
        const Operator *op = accept_operator(compiler, compiler->syntax->operators, false);
        const Scanner after = compiler->scan;
        /* An error while reducing is to point at what was reduced, not at the next operator. */
        compiler->scan = before;
        reduce_down_to(parser, op != NULL ? op->precedence : PRECEDENCE_WHOLE);
        compiler->scan = after;
        if (op != NULL) {
            if (compiler->syntax->one_operator && parser->had_operator)
                compile_fail(compiler, FAULT_TOO_MANY_OPERATORS);
            parser->had_operator = true;
            push_pending(parser, (Pending){PENDING_OPERATOR, op, op->precedence});
            return true;
        }
        if (parser->count == 0)
            return false;
        is_group = parser->pending[parser->count - 1].kind == PENDING_GROUP;
        if (!is_group && accept_char(compiler, ',')) {
            parser->had_operator = false;
            return true;
        }
        expect_char(compiler, ')');
        close_parenthesis(parser);
    }
    return false;
}

void compile_expression(Compiler *compiler)
{
    Parser parser;
    parser.compiler = compiler;
    parser.count = 0;
    parser.had_operator = false;
    compiler->follows_integer &= compiler->is_nested;
    while (!compiler->failed && (!take_operand(&parser) || take_connective(&parser)))
        continue;
}

void compile_number(Compiler *compiler)
{
    compile_expression(compiler);
    if (top_is_string(compiler))
        compile_fail(compiler, FAULT_NUMBER_EXPECTED);
    convert_top(compiler, TYPE_USUAL);
}

void compile_string(Compiler *compiler)
{
    compile_expression(compiler);
    if (!top_is_string(compiler))
        compile_fail(compiler, FAULT_STRING_EXPECTED);
}

void compile_bracketed(Compiler *compiler)
{
    expect_char(compiler, '(');
    compile_number(compiler);
    expect_char(compiler, ')');
}

void compile_comparison(Compiler *compiler, const Operator *relations)
{
    compile_expression(compiler);
    const Operator *relation = accept_operator(compiler, relations, false);
    if (relation == NULL) {
        compile_fail(compiler, FAULT_RELATION_EXPECTED);
        return;
    }
    compile_expression(compiler);
    apply_operator(compiler, relation);
}
