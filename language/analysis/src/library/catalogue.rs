//! The one declaration of each predeclared name.
//!
//! A row gives a name's variant of [`Builtin`], the chapter that introduces it, and its type or its
//! signature, in the words of `row.rs`. The comment above the row is the description that students
//! read in their editor, in Markdown.
//!
//! What a name does at run time is said in the evaluator's `library`: by an arm of the `match` on
//! [`Builtin`] there, or else by a function in Source.

use super::row::{Row, any, callback, checked, constant, function, traversed, unchecked};
use crate::kinds::Kinds;
use crate::language::Chapter::{Four, One, Three, Two};
use crate::language::Variant;
use crate::signature::Effect::{OfCallees, Output, State};
use crate::signature::Parameter;
use crate::signature::ValueType::{
    Any, Array, Boolean, Function, List, Never, Number, Pair, Stream, Text, TextOrNull,
    TextOrUndefined, Undefined,
};

const VALUE: Parameter = any("value");
const PREFIX: Parameter = checked("prefix", Text).optional();
const LOOSE_PREFIX: Parameter = unchecked("prefix", Text).optional();
// A math function converts other values to numbers, as JavaScript does.
const X: Parameter = unchecked("x", Number);
const Y: Parameter = unchecked("y", Number);
const P: Parameter = checked("p", Pair);
const XS: Parameter = checked("xs", List);
const WHOLE_XS: Parameter = traversed("xs", List);
const S: Parameter = checked("s", Stream);
const WHOLE_S: Parameter = traversed("s", Stream);
const INDEX: Parameter = checked("index", Number);
const COUNT: Parameter = checked("count", Number);
const TEXT: Parameter = checked("text", Text);
const THUNK: Parameter = checked("f", Function).called_with(Some(0));
// These two are only compared at first, which strings can be too.
const START: Parameter = checked("start", Number).accepting(Kinds::NUMBER_OR_STRING);
const END: Parameter = checked("end", Number).accepting(Kinds::NUMBER_OR_STRING);

/// Makes the enum and the tables that it indexes from one list, so that they cannot disagree.
macro_rules! catalogue {
    ($($(#[doc = $line:literal])+ $variant:ident = $row:expr;)*) => {
        /// A predeclared name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[doc = $line])+ $variant,)*
        }

        pub(super) const BUILTINS: &[Builtin] = &[$(Builtin::$variant,)*];
        pub(super) static ROWS: &[Row] = &[$($row,)*];
        /// Each line of a comment starts with a space, so each of these does too.
        pub(super) const DESCRIPTIONS: &[&str] = &[$(concat!($($line),+),)*];
    };
}

catalogue! {
    /// The value of a call that returns nothing, and of an array element that was never assigned.
    Undefined = constant(One, "undefined", Undefined);
    /// "Not a number": the result of arithmetic that has none, such as `0 / 0`. It is not equal to
    /// itself.
    Nan = constant(One, "NaN", Number);
    /// The number that is greater than all others.
    Infinity = constant(One, "Infinity", Number);
    /// The text of the program being run, as a string.
    ProgramText = constant(One, "__PROGRAM__", Text);
    /// Prints `value` on a line, after the string `prefix` if there is one. Returns `value`.
    Display = function(One, "display", &[VALUE, PREFIX], Any).with_effect(Output);
    /// Like `display`, but prints a string without its quotes and escapes.
    RawDisplay = function(One, "raw_display", &[VALUE, LOOSE_PREFIX], Any).with_effect(Output);
    /// The text that `display` would print. What is wider than `width` (80) is split into lines
    /// indented by `indent` (2).
    Stringify = function(
        One,
        "stringify",
        &[VALUE, checked("indent", Number).optional(), checked("width", Number).optional()],
        Text,
    );
    /// Stops the program with a message made of `prefix` and `value`.
    Error = function(One, "error", &[VALUE, LOOSE_PREFIX], Never).with_effect(Output);
    /// Shows `question` and waits for a line of input. Returns it as a string, or `null` if there
    /// is none.
    Prompt = function(One, "prompt", &[unchecked("question", Text)], TextOrNull).with_effect(State);
    /// The number of milliseconds since the start of 1970.
    GetTime = function(One, "get_time", &[], Number).with_effect(State);
    /// Whether `value` is a number. `NaN` and `Infinity` are.
    IsNumber = function(One, "is_number", &[VALUE], Boolean);
    /// Whether `value` is a string.
    IsString = function(One, "is_string", &[VALUE], Boolean);
    /// Whether `value` is `true` or `false`.
    IsBoolean = function(One, "is_boolean", &[VALUE], Boolean);
    /// Whether `value` is a function.
    IsFunction = function(One, "is_function", &[VALUE], Boolean);
    /// Whether `value` is `undefined`.
    IsUndefined = function(One, "is_undefined", &[VALUE], Boolean);
    /// The integer that `text` starts with, read in base `radix` (2 to 36), or `NaN`.
    ParseInt = function(One, "parse_int", &[TEXT, checked("radix", Number)], Number);
    /// The character of `text` at `index`, counting from 0, or `undefined` past its end.
    CharAt = function(One, "char_at", &[TEXT, INDEX], TextOrUndefined);
    /// How many arguments the function `f` needs.
    Arity = function(One, "arity", &[checked("f", Function)], Number);
    /// Euler's number e, about 2.718.
    MathE = constant(One, "math_E", Number);
    /// The natural logarithm of 10, about 2.303.
    MathLn10 = constant(One, "math_LN10", Number);
    /// The natural logarithm of 2, about 0.693.
    MathLn2 = constant(One, "math_LN2", Number);
    /// The logarithm of e to base 10, about 0.434.
    MathLog10E = constant(One, "math_LOG10E", Number);
    /// The logarithm of e to base 2, about 1.443.
    MathLog2E = constant(One, "math_LOG2E", Number);
    /// The number π, about 3.142.
    MathPi = constant(One, "math_PI", Number);
    /// The square root of 1/2, about 0.707.
    MathSqrtHalf = constant(One, "math_SQRT1_2", Number);
    /// The square root of 2, about 1.414.
    MathSqrt2 = constant(One, "math_SQRT2", Number);
    /// `x` without its sign.
    MathAbs = function(One, "math_abs", &[X], Number);
    /// The angle whose cosine is `x`, in radians.
    MathAcos = function(One, "math_acos", &[X], Number);
    /// The inverse hyperbolic cosine of `x`.
    MathAcosh = function(One, "math_acosh", &[X], Number);
    /// The angle whose sine is `x`, in radians.
    MathAsin = function(One, "math_asin", &[X], Number);
    /// The inverse hyperbolic sine of `x`.
    MathAsinh = function(One, "math_asinh", &[X], Number);
    /// The angle whose tangent is `x`, in radians.
    MathAtan = function(One, "math_atan", &[X], Number);
    /// The angle from the positive x axis to the point (`x`, `y`), in radians.
    MathAtan2 = function(One, "math_atan2", &[Y, X], Number);
    /// The inverse hyperbolic tangent of `x`.
    MathAtanh = function(One, "math_atanh", &[X], Number);
    /// The cube root of `x`.
    MathCbrt = function(One, "math_cbrt", &[X], Number);
    /// `x` rounded up to an integer.
    MathCeil = function(One, "math_ceil", &[X], Number);
    /// How many zero bits `x` starts with, as a 32-bit integer.
    MathClz32 = function(One, "math_clz32", &[X], Number);
    /// The cosine of the angle `x`, given in radians.
    MathCos = function(One, "math_cos", &[X], Number);
    /// The hyperbolic cosine of `x`.
    MathCosh = function(One, "math_cosh", &[X], Number);
    /// e to the power `x`.
    MathExp = function(One, "math_exp", &[X], Number);
    /// `math_exp(x) - 1`, accurate even when `x` is near 0.
    MathExpm1 = function(One, "math_expm1", &[X], Number);
    /// `x` rounded down to an integer.
    MathFloor = function(One, "math_floor", &[X], Number);
    /// `x` rounded to the precision of a 32-bit float.
    MathFround = function(One, "math_fround", &[X], Number);
    /// The square root of the sum of the squares of its arguments.
    MathHypot = function(One, "math_hypot", &[X, Y, unchecked("more", Number).rest()], Number);
    /// `x * y` as 32-bit integers compute it, wrapping around.
    MathImul = function(One, "math_imul", &[X, Y], Number);
    /// The natural logarithm of `x`.
    MathLog = function(One, "math_log", &[X], Number);
    /// The logarithm of `x` to base 10.
    MathLog10 = function(One, "math_log10", &[X], Number);
    /// `math_log(1 + x)`, accurate even when `x` is near 0.
    MathLog1p = function(One, "math_log1p", &[X], Number);
    /// The logarithm of `x` to base 2.
    MathLog2 = function(One, "math_log2", &[X], Number);
    /// The greatest of its arguments, or `-Infinity` if there are none.
    MathMax = function(One, "math_max", &[unchecked("numbers", Number).rest()], Number);
    /// The least of its arguments, or `Infinity` if there are none.
    MathMin = function(One, "math_min", &[unchecked("numbers", Number).rest()], Number);
    /// `base` to the power `exponent`.
    MathPow = function(
        One,
        "math_pow",
        &[unchecked("base", Number), unchecked("exponent", Number)],
        Number,
    );
    /// A random number that is at least 0 and less than 1.
    MathRandom = function(One, "math_random", &[], Number).with_effect(State);
    /// The integer nearest to `x`. A half is rounded up.
    MathRound = function(One, "math_round", &[X], Number);
    /// 1, -1 or 0, as `x` is positive, negative or zero.
    MathSign = function(One, "math_sign", &[X], Number);
    /// The sine of the angle `x`, given in radians.
    MathSin = function(One, "math_sin", &[X], Number);
    /// The hyperbolic sine of `x`.
    MathSinh = function(One, "math_sinh", &[X], Number);
    /// The square root of `x`.
    MathSqrt = function(One, "math_sqrt", &[X], Number);
    /// The tangent of the angle `x`, given in radians.
    MathTan = function(One, "math_tan", &[X], Number);
    /// The hyperbolic tangent of `x`.
    MathTanh = function(One, "math_tanh", &[X], Number);
    /// `x` without the digits after its decimal point.
    MathTrunc = function(One, "math_trunc", &[X], Number);

    /// A new pair with head `x` and tail `y`.
    Pair = function(Two, "pair", &[any("x"), any("y")], Pair);
    /// The first part of the pair `p`.
    Head = function(Two, "head", &[P], Any);
    /// The second part of the pair `p`.
    Tail = function(Two, "tail", &[P], Any);
    /// Whether `value` is a pair.
    IsPair = function(Two, "is_pair", &[VALUE], Boolean);
    /// Whether `value` is `null`, the empty list.
    IsNull = function(Two, "is_null", &[VALUE], Boolean);
    /// Whether `value` is `null`, or a chain of pairs whose last tail is `null`.
    IsList = function(Two, "is_list", &[VALUE], Boolean);
    /// A new list of its arguments.
    List = function(Two, "list", &[any("values").rest()], List);
    /// Like `display`, but prints lists as `list(1, 2, 3)`.
    DisplayList = function(Two, "display_list", &[VALUE, PREFIX], Any).with_effect(Output);
    /// Draws its arguments as boxes and pointers. Returns `value`.
    DrawData = function(Two, "draw_data", &[VALUE, any("more").rest()], Any).with_effect(Output);
    /// Whether `x` and `y` are built of pairs in the same shape, with the same values in the same
    /// places.
    Equal = function(Two, "equal", &[any("x"), any("y")], Boolean);
    /// How many elements the list `xs` has.
    Length = function(Two, "length", &[WHOLE_XS], Number);
    /// The element of the list `xs` at `index`, counting from 0.
    ListRef = function(Two, "list_ref", &[XS.accepting(Kinds::PAIR), INDEX], Any);
    /// `xs` in box notation on one line, such as `"[1,[2,null]]"`.
    ListToString = function(Two, "list_to_string", &[unchecked("xs", List)], Text);
    /// The list of `f(x)` for each element `x` of `xs`.
    Map = function(Two, "map", &[callback("f", 1), WHOLE_XS], List).with_effect(OfCallees);
    /// The list of those elements `x` of `xs` for which `keep(x)` is `true`.
    Filter = function(Two, "filter", &[callback("keep", 1), WHOLE_XS], List).with_effect(OfCallees);
    /// Combines the elements of `xs` from the right: `accumulate(f, z, list(1, 2))` is `f(1, f(2,
    /// z))`.
    Accumulate = function(Two, "accumulate", &[callback("f", 2), any("initial"), WHOLE_XS], Any)
        .with_effect(OfCallees);
    /// Calls `f` with each element of `xs` in turn. Returns `true`.
    ForEach = function(Two, "for_each", &[callback("f", 1), WHOLE_XS], Boolean)
        .with_effect(OfCallees);
    /// The list of `f(0)`, `f(1)`, ... with `count` elements. `f` is called for the last one first.
    BuildList = function(Two, "build_list", &[callback("f", 1), COUNT], List)
        .with_effect(OfCallees);
    /// The list of `start`, `start + 1`, ... as far as `end`.
    EnumList = function(Two, "enum_list", &[START, END], List);
    /// A copy of the list `xs` that goes on with `ys` in place of its `null`.
    Append = function(Two, "append", &[WHOLE_XS, unchecked("ys", List)], List)
        .or_else(Kinds::all());
    /// A new list of the elements of `xs`, last first.
    Reverse = function(Two, "reverse", &[WHOLE_XS], List);
    /// The rest of `xs` from the first element that is `=== value`, or `null` if none is.
    Member = function(Two, "member", &[VALUE, XS], List);
    /// `xs` without the first element that is `=== value`.
    Remove = function(Two, "remove", &[VALUE, XS], List).or_else(Kinds::all());
    /// `xs` without any element that is `=== value`.
    RemoveAll = function(Two, "remove_all", &[VALUE, WHOLE_XS], List);

    /// Makes `value` the head of the pair `p`. Returns `undefined`.
    SetHead = function(Three, "set_head", &[P, VALUE], Undefined).with_effect(State);
    /// Makes `value` the tail of the pair `p`. Returns `undefined`.
    SetTail = function(Three, "set_tail", &[P, VALUE], Undefined).with_effect(State);
    /// Whether `value` is an array. A pair is an array of length 2.
    IsArray = function(Three, "is_array", &[VALUE], Boolean);
    /// One more than the highest index of `array` that has been assigned.
    ArrayLength = function(
        Three,
        "array_length",
        &[checked("array", Array).accepting(Kinds::NULL.union(Kinds::UNDEFINED).complement())],
        Number,
    )
    .or_else(Kinds::UNDEFINED);
    /// A stream of its arguments.
    Stream = function(Three, "stream", &[any("values").rest()], Stream);
    /// The rest of the stream `s`, computed now by calling its tail.
    StreamTail = function(Three, "stream_tail", &[S.accepting(Kinds::PAIR)], Stream)
        .with_effect(OfCallees)
        .or_else(Kinds::all());
    /// Whether `value` is a stream. It computes every element, so an endless stream gives no
    /// answer.
    IsStream = function(Three, "is_stream", &[VALUE], Boolean).with_effect(OfCallees);
    /// A stream of the elements of the list `xs`.
    ListToStream = function(Three, "list_to_stream", &[XS], Stream);
    /// A list of all the elements of the finite stream `s`.
    StreamToList = function(Three, "stream_to_list", &[WHOLE_S], List).with_effect(OfCallees);
    /// How many elements the finite stream `s` has.
    StreamLength = function(Three, "stream_length", &[WHOLE_S], Number).with_effect(OfCallees);
    /// The element of the stream `s` at `index`, counting from 0.
    StreamRef = function(Three, "stream_ref", &[S.accepting(Kinds::PAIR), INDEX], Any)
        .with_effect(OfCallees);
    /// A list of the first `count` elements of the stream `s`.
    EvalStream = function(Three, "eval_stream", &[unchecked("s", Stream), COUNT], List)
        .with_effect(OfCallees);
    /// The stream of `f(x)` for each element `x` of `s`. The first is computed at once, the others
    /// on demand.
    StreamMap = function(Three, "stream_map", &[callback("f", 1), S], Stream)
        .with_effect(OfCallees);
    /// The stream of those elements `x` of `s` for which `keep(x)` is `true`.
    StreamFilter = function(Three, "stream_filter", &[callback("keep", 1), S], Stream)
        .with_effect(OfCallees);
    /// Calls `f` with each element of the stream `s` in turn. Returns `true`.
    StreamForEach = function(Three, "stream_for_each", &[callback("f", 1), WHOLE_S], Boolean)
        .with_effect(OfCallees);
    /// The stream of `f(0)`, `f(1)`, ... with `count` elements.
    BuildStream = function(Three, "build_stream", &[callback("f", 1), COUNT], Stream)
        .with_effect(OfCallees);
    /// The stream of `start`, `start + 1`, ... as far as `end`.
    EnumStream = function(Three, "enum_stream", &[START, END], Stream);
    /// The endless stream of `start`, `start + 1`, ...
    IntegersFrom = function(Three, "integers_from", &[unchecked("start", Number)], Stream);
    /// The stream of the elements of `s`, and then those of `rest`.
    StreamAppend = function(Three, "stream_append", &[S, unchecked("rest", Stream)], Stream)
        .or_else(Kinds::all());
    /// The stream of the elements of the finite stream `s`, last first.
    StreamReverse = function(Three, "stream_reverse", &[WHOLE_S], Stream).with_effect(OfCallees);
    /// The rest of the stream `s` from the first element that is `=== value`, or `null` if none is.
    StreamMember = function(Three, "stream_member", &[VALUE, S], Stream).with_effect(OfCallees);
    /// The stream `s` without the first element that is `=== value`.
    StreamRemove = function(Three, "stream_remove", &[VALUE, S], Stream)
        .with_effect(OfCallees)
        .or_else(Kinds::all());
    /// The stream `s` without any element that is `=== value`.
    StreamRemoveAll = function(Three, "stream_remove_all", &[VALUE, S], Stream)
        .with_effect(OfCallees);

    /// The Source program `text` as tagged lists, the form that the metacircular evaluator works
    /// on.
    Parse = function(Four, "parse", &[TEXT], List);
    /// The list of the tokens of the Source program `text`, as strings and without comments.
    Tokenize = function(Four, "tokenize", &[TEXT], List);
    /// Calls `f` with the elements of the list `xs` as its arguments.
    ApplyInUnderlyingJavascript = function(
        Four,
        "apply_in_underlying_javascript",
        &[checked("f", Function).called_with(None), WHOLE_XS],
        Any,
    )
    .with_effect(OfCallees);
    /// Calls `f` with the current continuation: a function that, whenever it is called with a
    /// value, makes this call of `call_cc` return that value.
    CallCc = function(Four, "call_cc", &[checked("f", Function).called_with(Some(1))], Any)
        .with_effect(State)
        .only_in(Variant::ExplicitControl);

    /// How much work `f()` does: its calls, returns and rounds of loops, the library's included.
    /// The number is the same on every computer.
    StepsOf = function(Four, "steps_of", &[THUNK], Number).with_effect(OfCallees).only_in_tests();
    /// The most calls that `f()` has pending at once. For an iterative process, it does not grow
    /// with the input.
    PendingOf =
        function(Four, "pending_of", &[THUNK], Number).with_effect(OfCallees).only_in_tests();
    /// Whether two runes, or two curves, make the same picture, however they were put together.
    DrawsSame = function(Four, "draws_same", &[any("one"), any("other")], Boolean)
        .with_effect(OfCallees)
        .only_in_tests();
    /// Whether two sounds last as long and have the same levels, however they were put together.
    PlaysSame = function(Four, "plays_same", &[any("one"), any("other")], Boolean)
        .with_effect(OfCallees)
        .only_in_tests();
}
