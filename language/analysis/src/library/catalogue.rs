//! The one declaration of each predeclared name.
//!
//! A row gives a name's variant of [`Builtin`], the chapter that introduces it, and its signature.
//! The comment above the row is the description that students read in their editor, in Markdown.
//! In a signature, `prefix?` may be left out and `...more` stands for any number of arguments. A
//! constant has no parentheses.
//!
//! What a name does at run time is said in the evaluator's `library`: by an arm of the `match` on
//! [`Builtin`] there, or else by a function in Source.

use crate::language::Chapter::{self, Four, One, Three, Two};
use crate::language::{Language, Variant};

pub(super) struct Row {
    /// The smallest language that has the name.
    pub(super) language: Language,
    pub(super) signature: &'static str,
    pub(super) callback: Option<Callback>,
}

/// How a library function calls its first argument before it returns.
#[derive(Clone, Copy)]
pub(crate) struct Callback {
    /// How many arguments it passes, if always the same number.
    pub(crate) arguments: Option<usize>,
}

const fn row(chapter: Chapter, signature: &'static str) -> Row {
    Row { language: Language { chapter, variant: Variant::Default }, signature, callback: None }
}

impl Row {
    /// The function may call its first argument, with any number of arguments.
    const fn calling_back(self) -> Row {
        Row { callback: Some(Callback { arguments: None }), ..self }
    }

    /// The function may call its first argument, always with this many arguments.
    const fn calling_back_with(self, arguments: usize) -> Row {
        Row { callback: Some(Callback { arguments: Some(arguments) }), ..self }
    }

    const fn only_in(self, variant: Variant) -> Row {
        Row { language: Language { variant, ..self.language }, ..self }
    }
}

/// Makes the enum and the tables that it indexes from one list, so that they cannot disagree.
macro_rules! catalogue {
    ($($(#[doc = $line:literal])+ $variant:ident = $row:expr;)*) => {
        /// A predeclared name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[doc = $line])+ $variant,)*
        }

        pub(super) const BUILTINS: &[Builtin] = &[$(Builtin::$variant,)*];
        pub(super) const ROWS: &[Row] = &[$($row,)*];
        /// Each line of a comment starts with a space, so each of these does too.
        pub(super) const DESCRIPTIONS: &[&str] = &[$(concat!($($line),+),)*];
    };
}

catalogue! {
    /// The value of a call that returns nothing, and of an array element that was never assigned.
    Undefined = row(One, "undefined");
    /// "Not a number": the result of arithmetic that has none, such as `0 / 0`. It is not equal to
    /// itself.
    Nan = row(One, "NaN");
    /// The number that is greater than all others.
    Infinity = row(One, "Infinity");
    /// The text of the program being run, as a string.
    ProgramText = row(One, "__PROGRAM__");
    /// Prints `value` on a line, after the string `prefix` if there is one. Returns `value`.
    Display = row(One, "display(value, prefix?)");
    /// Like `display`, but prints a string without its quotes and escapes.
    RawDisplay = row(One, "raw_display(value, prefix?)");
    /// The text that `display` would print. What is wider than `width` (80) is split into lines
    /// indented by `indent` (2).
    Stringify = row(One, "stringify(value, indent?, width?)");
    /// Stops the program with a message made of `prefix` and `value`.
    Error = row(One, "error(value, prefix?)");
    /// Shows `question` and waits for a line of input. Returns it as a string, or `null` if there
    /// is none.
    Prompt = row(One, "prompt(question)");
    /// The number of milliseconds since the start of 1970.
    GetTime = row(One, "get_time()");
    /// Whether `value` is a number. `NaN` and `Infinity` are.
    IsNumber = row(One, "is_number(value)");
    /// Whether `value` is a string.
    IsString = row(One, "is_string(value)");
    /// Whether `value` is `true` or `false`.
    IsBoolean = row(One, "is_boolean(value)");
    /// Whether `value` is a function.
    IsFunction = row(One, "is_function(value)");
    /// Whether `value` is `undefined`.
    IsUndefined = row(One, "is_undefined(value)");
    /// The integer that `text` starts with, read in base `radix` (2 to 36), or `NaN`.
    ParseInt = row(One, "parse_int(text, radix)");
    /// The character of `text` at `index`, counting from 0, or `undefined` past its end.
    CharAt = row(One, "char_at(text, index)");
    /// How many arguments the function `f` needs.
    Arity = row(One, "arity(f)");
    /// Euler's number e, about 2.718.
    MathE = row(One, "math_E");
    /// The natural logarithm of 10, about 2.303.
    MathLn10 = row(One, "math_LN10");
    /// The natural logarithm of 2, about 0.693.
    MathLn2 = row(One, "math_LN2");
    /// The logarithm of e to base 10, about 0.434.
    MathLog10E = row(One, "math_LOG10E");
    /// The logarithm of e to base 2, about 1.443.
    MathLog2E = row(One, "math_LOG2E");
    /// The number π, about 3.142.
    MathPi = row(One, "math_PI");
    /// The square root of 1/2, about 0.707.
    MathSqrtHalf = row(One, "math_SQRT1_2");
    /// The square root of 2, about 1.414.
    MathSqrt2 = row(One, "math_SQRT2");
    /// `x` without its sign.
    MathAbs = row(One, "math_abs(x)");
    /// The angle whose cosine is `x`, in radians.
    MathAcos = row(One, "math_acos(x)");
    /// The inverse hyperbolic cosine of `x`.
    MathAcosh = row(One, "math_acosh(x)");
    /// The angle whose sine is `x`, in radians.
    MathAsin = row(One, "math_asin(x)");
    /// The inverse hyperbolic sine of `x`.
    MathAsinh = row(One, "math_asinh(x)");
    /// The angle whose tangent is `x`, in radians.
    MathAtan = row(One, "math_atan(x)");
    /// The angle from the positive x axis to the point (`x`, `y`), in radians.
    MathAtan2 = row(One, "math_atan2(y, x)");
    /// The inverse hyperbolic tangent of `x`.
    MathAtanh = row(One, "math_atanh(x)");
    /// The cube root of `x`.
    MathCbrt = row(One, "math_cbrt(x)");
    /// `x` rounded up to an integer.
    MathCeil = row(One, "math_ceil(x)");
    /// How many zero bits `x` starts with, as a 32-bit integer.
    MathClz32 = row(One, "math_clz32(x)");
    /// The cosine of the angle `x`, given in radians.
    MathCos = row(One, "math_cos(x)");
    /// The hyperbolic cosine of `x`.
    MathCosh = row(One, "math_cosh(x)");
    /// e to the power `x`.
    MathExp = row(One, "math_exp(x)");
    /// `math_exp(x) - 1`, accurate even when `x` is near 0.
    MathExpm1 = row(One, "math_expm1(x)");
    /// `x` rounded down to an integer.
    MathFloor = row(One, "math_floor(x)");
    /// `x` rounded to the precision of a 32-bit float.
    MathFround = row(One, "math_fround(x)");
    /// The square root of the sum of the squares of its arguments.
    MathHypot = row(One, "math_hypot(x, y, ...more)");
    /// `x * y` as 32-bit integers compute it, wrapping around.
    MathImul = row(One, "math_imul(x, y)");
    /// The natural logarithm of `x`.
    MathLog = row(One, "math_log(x)");
    /// The logarithm of `x` to base 10.
    MathLog10 = row(One, "math_log10(x)");
    /// `math_log(1 + x)`, accurate even when `x` is near 0.
    MathLog1p = row(One, "math_log1p(x)");
    /// The logarithm of `x` to base 2.
    MathLog2 = row(One, "math_log2(x)");
    /// The greatest of its arguments, or `-Infinity` if there are none.
    MathMax = row(One, "math_max(...numbers)");
    /// The least of its arguments, or `Infinity` if there are none.
    MathMin = row(One, "math_min(...numbers)");
    /// `base` to the power `exponent`.
    MathPow = row(One, "math_pow(base, exponent)");
    /// A random number that is at least 0 and less than 1.
    MathRandom = row(One, "math_random()");
    /// The integer nearest to `x`. A half is rounded up.
    MathRound = row(One, "math_round(x)");
    /// 1, -1 or 0, as `x` is positive, negative or zero.
    MathSign = row(One, "math_sign(x)");
    /// The sine of the angle `x`, given in radians.
    MathSin = row(One, "math_sin(x)");
    /// The hyperbolic sine of `x`.
    MathSinh = row(One, "math_sinh(x)");
    /// The square root of `x`.
    MathSqrt = row(One, "math_sqrt(x)");
    /// The tangent of the angle `x`, given in radians.
    MathTan = row(One, "math_tan(x)");
    /// The hyperbolic tangent of `x`.
    MathTanh = row(One, "math_tanh(x)");
    /// `x` without the digits after its decimal point.
    MathTrunc = row(One, "math_trunc(x)");

    /// A new pair with head `x` and tail `y`.
    Pair = row(Two, "pair(x, y)");
    /// The first part of the pair `p`.
    Head = row(Two, "head(p)");
    /// The second part of the pair `p`.
    Tail = row(Two, "tail(p)");
    /// Whether `value` is a pair.
    IsPair = row(Two, "is_pair(value)");
    /// Whether `value` is `null`, the empty list.
    IsNull = row(Two, "is_null(value)");
    /// Whether `value` is `null`, or a chain of pairs whose last tail is `null`.
    IsList = row(Two, "is_list(value)");
    /// A new list of its arguments.
    List = row(Two, "list(...values)");
    /// Like `display`, but prints lists as `list(1, 2, 3)`.
    DisplayList = row(Two, "display_list(value, prefix?)");
    /// Draws its arguments as boxes and pointers. Returns `value`.
    DrawData = row(Two, "draw_data(value, ...more)");
    /// Whether `x` and `y` are built of pairs in the same shape, with the same values in the same
    /// places.
    Equal = row(Two, "equal(x, y)");
    /// How many elements the list `xs` has.
    Length = row(Two, "length(xs)");
    /// The element of the list `xs` at `index`, counting from 0.
    ListRef = row(Two, "list_ref(xs, index)");
    /// `xs` in box notation on one line, such as `"[1,[2,null]]"`.
    ListToString = row(Two, "list_to_string(xs)");
    /// The list of `f(x)` for each element `x` of `xs`.
    Map = row(Two, "map(f, xs)").calling_back_with(1);
    /// The list of those elements `x` of `xs` for which `keep(x)` is `true`.
    Filter = row(Two, "filter(keep, xs)").calling_back_with(1);
    /// Combines the elements of `xs` from the right: `accumulate(f, z, list(1, 2))` is `f(1, f(2,
    /// z))`.
    Accumulate = row(Two, "accumulate(f, initial, xs)").calling_back_with(2);
    /// Calls `f` with each element of `xs` in turn. Returns `true`.
    ForEach = row(Two, "for_each(f, xs)").calling_back_with(1);
    /// The list of `f(0)`, `f(1)`, ... with `count` elements. `f` is called for the last one first.
    BuildList = row(Two, "build_list(f, count)").calling_back_with(1);
    /// The list of `start`, `start + 1`, ... as far as `end`.
    EnumList = row(Two, "enum_list(start, end)");
    /// A copy of the list `xs` that goes on with `ys` in place of its `null`.
    Append = row(Two, "append(xs, ys)");
    /// A new list of the elements of `xs`, last first.
    Reverse = row(Two, "reverse(xs)");
    /// The rest of `xs` from the first element that is `=== value`, or `null` if none is.
    Member = row(Two, "member(value, xs)");
    /// `xs` without the first element that is `=== value`.
    Remove = row(Two, "remove(value, xs)");
    /// `xs` without any element that is `=== value`.
    RemoveAll = row(Two, "remove_all(value, xs)");

    /// Makes `value` the head of the pair `p`. Returns `undefined`.
    SetHead = row(Three, "set_head(p, value)");
    /// Makes `value` the tail of the pair `p`. Returns `undefined`.
    SetTail = row(Three, "set_tail(p, value)");
    /// Whether `value` is an array. A pair is an array of length 2.
    IsArray = row(Three, "is_array(value)");
    /// One more than the highest index of `array` that has been assigned.
    ArrayLength = row(Three, "array_length(array)");
    /// A stream of its arguments.
    Stream = row(Three, "stream(...values)");
    /// The rest of the stream `s`, computed now by calling its tail.
    StreamTail = row(Three, "stream_tail(s)");
    /// Whether `value` is a stream. It computes every element, so an endless stream gives no
    /// answer.
    IsStream = row(Three, "is_stream(value)");
    /// A stream of the elements of the list `xs`.
    ListToStream = row(Three, "list_to_stream(xs)");
    /// A list of all the elements of the finite stream `s`.
    StreamToList = row(Three, "stream_to_list(s)");
    /// How many elements the finite stream `s` has.
    StreamLength = row(Three, "stream_length(s)");
    /// The element of the stream `s` at `index`, counting from 0.
    StreamRef = row(Three, "stream_ref(s, index)");
    /// A list of the first `count` elements of the stream `s`.
    EvalStream = row(Three, "eval_stream(s, count)");
    /// The stream of `f(x)` for each element `x` of `s`. The first is computed at once, the others
    /// on demand.
    StreamMap = row(Three, "stream_map(f, s)").calling_back_with(1);
    /// The stream of those elements `x` of `s` for which `keep(x)` is `true`.
    StreamFilter = row(Three, "stream_filter(keep, s)").calling_back_with(1);
    /// Calls `f` with each element of the stream `s` in turn. Returns `true`.
    StreamForEach = row(Three, "stream_for_each(f, s)").calling_back_with(1);
    /// The stream of `f(0)`, `f(1)`, ... with `count` elements.
    BuildStream = row(Three, "build_stream(f, count)").calling_back_with(1);
    /// The stream of `start`, `start + 1`, ... as far as `end`.
    EnumStream = row(Three, "enum_stream(start, end)");
    /// The endless stream of `start`, `start + 1`, ...
    IntegersFrom = row(Three, "integers_from(start)");
    /// The stream of the elements of `s`, and then those of `rest`.
    StreamAppend = row(Three, "stream_append(s, rest)");
    /// The stream of the elements of the finite stream `s`, last first.
    StreamReverse = row(Three, "stream_reverse(s)");
    /// The rest of the stream `s` from the first element that is `=== value`, or `null` if none is.
    StreamMember = row(Three, "stream_member(value, s)");
    /// The stream `s` without the first element that is `=== value`.
    StreamRemove = row(Three, "stream_remove(value, s)");
    /// The stream `s` without any element that is `=== value`.
    StreamRemoveAll = row(Three, "stream_remove_all(value, s)");

    /// The Source program `text` as tagged lists, the form that the metacircular evaluator works
    /// on.
    Parse = row(Four, "parse(text)");
    /// The list of the tokens of the Source program `text`, as strings and without comments.
    Tokenize = row(Four, "tokenize(text)");
    /// Calls `f` with the elements of the list `xs` as its arguments.
    ApplyInUnderlyingJavascript = row(Four, "apply_in_underlying_javascript(f, xs)").calling_back();
    /// Calls `f` with the current continuation: a function that, whenever it is called with a
    /// value, makes this call of `call_cc` return that value.
    CallCc = row(Four, "call_cc(f)").calling_back_with(1).only_in(Variant::ExplicitControl);
}
