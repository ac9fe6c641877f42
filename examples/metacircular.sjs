// chapter=4
// An evaluator for the functional part of Source, written in Source. It scans
// out each block, and so finds the same two mistakes as sourcescope does.
// To watch it work: sourcescope debug examples/metacircular.sjs --break extend

// A component is a list: its kind, and then its parts.
const kind = head;
const part = (component, n) => list_ref(component, n);
const spelling = name => part(name, 1);

// A frame is a list of bindings, and a binding a pair of a name and a value.
const UNASSIGNED = list("*unassigned*");

// An outcome says how evaluation ended: with a "value", a "return" or an
// "error". `then` goes on only after a value.
const value = v => pair("value", v);
const mistake = (problem, name) => pair("error", problem + ": " + name);
function then(outcome, go_on) {
    return head(outcome) === "value" ? go_on(tail(outcome)) : outcome;
}

function binding_of(name, env) {
    const found = is_null(env)
                  ? null
                  : filter(binding => head(binding) === name, head(env));
    return ! is_null(found)
           ? value(head(found))
           : is_null(env)
           ? mistake("unbound name", name)
           : binding_of(name, tail(env));
}

function look_up(name, env) {
    return then(binding_of(name, env),
                binding => tail(binding) === UNASSIGNED
                           ? mistake("used before declaration", name)
                           : value(tail(binding)));
}

function extend(env, names, values) {
    function add(frame, names, values) {
        return is_null(names)
               ? value(pair(frame, env))
               : ! is_null(member(head(names), tail(names)))
               ? mistake("multiple declarations", head(names))
               : add(pair(pair(head(names), head(values)), frame),
                     tail(names),
                     tail(values));
    }
    return length(names) === length(values)
           ? add(null, names, values)
           : mistake("wrong number of arguments", stringify(length(values)));
}

function scan_out(component) {
    return kind(component) === "sequence"
           ? accumulate(append, null, map(scan_out, part(component, 1)))
           : kind(component) === "constant_declaration" ||
             kind(component) === "function_declaration"
           ? list(spelling(part(component, 1)))
           : null;
}

function evaluate_block(body, env) {
    const names = scan_out(body);
    return then(extend(env, names, map(_ => UNASSIGNED, names)),
                inner => evaluate(body, inner));
}

function evaluate_all(components, env) {
    return is_null(components)
           ? value(null)
           : then(evaluate(head(components), env),
                  first => then(evaluate_all(tail(components), env),
                                rest => value(pair(first, rest))));
}

function declare(name, outcome, env) {
    function initialise(binding, v) {
        set_tail(binding, v);
        return value(undefined);
    }
    return then(outcome,
                v => initialise(tail(binding_of(spelling(name), env)), v));
}

// A function value is a function from a list of arguments to an outcome.
function close(parameters, body, env) {
    function call(args) {
        const outcome = then(extend(env, map(spelling, parameters), args),
                             inner => evaluate(body, inner));
        return head(outcome) === "return"
               ? value(tail(outcome))
               : then(outcome, _ => value(undefined));
    }
    return value(call);
}

function apply(outcome, operands, env) {
    return then(outcome,
                f => is_function(f)
                     ? then(evaluate_all(operands, env), f)
                     : mistake("not a function", stringify(f)));
}

function evaluate(component, env) {
    const is = name => kind(component) === name;
    const at = n => part(component, n);
    return is("literal")
           ? value(at(1))
           : is("name")
           ? look_up(at(1), env)
           : is("application")
           ? apply(evaluate(at(1), env), at(2), env)
           : is("binary_operator_combination")
           ? apply(look_up(at(1), env), list(at(2), at(3)), env)
           : is("conditional_expression") || is("conditional_statement")
           ? then(evaluate(at(1), env), yes => evaluate(at(yes ? 2 : 3), env))
           : is("lambda_expression")
           ? close(at(1), at(2), env)
           : is("function_declaration")
           ? declare(at(1), close(at(2), at(3), env), env)
           : is("constant_declaration")
           ? declare(at(1), evaluate(at(2), env), env)
           : is("return_statement")
           ? then(evaluate(at(1), env), v => pair("return", v))
           : is("block")
           ? evaluate_block(at(1), env)
           : is("sequence")
           ? then(evaluate_all(at(1), env),
                  all => value(head(reverse(pair(undefined, all)))))
           : mistake("unknown component", kind(component));
}

function operator(name, f) {
    return pair(name, args => value(apply_in_underlying_javascript(f, args)));
}

const global_frame = list(operator("+", (x, y) => x + y),
                          operator("-", (x, y) => x - y),
                          operator("*", (x, y) => x * y),
                          operator("<", (x, y) => x < y),
                          operator("===", (x, y) => x === y));

function run(program) {
    return tail(evaluate_block(parse(program), list(global_frame)));
}

display(run(`function power(b, n) { return n < 1 ? 1 : b * power(b, n - 1); }
             power(2, 10);`));
display(run("function f() { function g() {} function g() {} } f();"));
run("const f = x => x + y; f(1); const y = 2;");
