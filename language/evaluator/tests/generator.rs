//! Random programs of every chapter. Each may run, and about a third go wrong on the way.
//!
//! A form is a text with holes. `$T` is an expression of type `T`, and `$;` some statements. `@T`
//! declares a new name of type `T`, up to a `^` or the end of the form, and `#` is the first such name.

use fastrand::Rng;

/// Stands in the place of a chapter for §4 with `call_cc`.
const EXPLICIT_CONTROL: u8 = 5;

/// Each type with its first chapter: number, string, boolean, function of a number, predicate, list
/// of numbers, data made of pairs, array, stream. `x` is any of them.
const TYPES: [(u8, char); 9] =
    [(1, 'n'), (1, 's'), (1, 'b'), (1, 'f'), (1, 'p'), (2, 'l'), (2, 'd'), (3, 'a'), (3, 't')];

/// A chapter, a type or `;` for statements, and forms with ` | ` between them.
#[rustfmt::skip]
const FORMS: &[(u8, char, &str)] = &[
    (1, 'n', "0 | 1 | 2 | 3 | 7 | 10 | 0.5 | 1e21 | 0x1F | 123456.789 | NaN | Infinity | math_PI"),
    (1, 'n', "$n + $n | $n - $n | $n * $n | ($n / $n) | ($n % $n) | ($n - $n) | -($n) | $n + 1"),
    (1, 'n', "($b ? $n : $n) | ($f)($n) | ($f)($n) | display($n) | display($n, $s) | arity($f)"),
    (1, 'n', "math_floor($n) | math_round($n) | math_max($n, $n) | math_min($n) | math_sqrt($n)"),
    (1, 'n', "math_log($n) | math_hypot($n, $n) | math_imul($n, $n) | parse_int($s, 16)"),
    (1, 'n', "((@n, @s) => $n)^($n, $s) | (@f => @n => #($n))^($f)($n) | (() => { $; return $n; })()"),
    (1, 's', r#""" | "a" | 'it\'s' | "12" | "é😀\n" | `two words` | "long enough to make a rope of""#),
    (1, 's', "$s + $s | ($s + $s) | stringify($x) | ($b ? $s : $s) | char_at($s + \"ab\", 1)"),
    (1, 'b', "true | false | ($n < $n) | ($n >= $n) | ($n === $n) | ($n !== 0) | ($n > 2) | !$b"),
    (1, 'b', "($s <= $s) | ($s === $s) | ($b && $b) | ($b || $b) | ($b || $b && $b) | ($p)($n)"),
    (1, 'b', "($n <= 1) | !($n >= 2) | !($s > $s) | ($s === \"a\") | (!$b && $b && $b) | is_undefined($x)"),
    (1, 'n', "($n * $n + $n) | ($n - $n * $n) | ($n % 3) | (1 - $n) | -1 | math_max($n, $n)"),
    (1, ';', "{ const even = n => n <= 0 || odd(n - 1); $b && even(1); const odd = n => !even(n); display(even(3)); }"),
    (1, 'f', "math_abs | math_trunc | math_sign | display | math_ceil"),
    (1, 'f', "(@n => $n) | (@n => $n) | (@n => { $; return $n; }) | (@n => $b ? # : $n)"),
    (1, 'f', "(@n => { if ($b) { $; return $n; } else { $; } return $n; }) | (@n => @n => $n)^($n)"),
    (1, 'p', "is_number | is_string | is_boolean | is_function | is_undefined | (@n => $b)"),
    (1, ';', "display($x); | display($x); | $x; | { $; } | if ($b) { $; } else { $; }"),
    (1, ';', "if ($b) { $; } else if ($b) { $; } else { $; } | $b && $b && error($x, $s);"),
    (1, ';', "{ const @f = x => x + late; $x; const late = $n; $; } | raw_display($s);"),
    (1, ';', "{ function down(@n, sum) { $; return # <= 0 ? sum : down(# - 1, sum + $n); } down(3, 0); }"),
    (1, ';', "{ function up(@n) { return # > 3 ? $n : $n + up(# + 1); } display(up(0)); }"),

    (2, 'n', "length($l) | head(pair($n, $l)) | list_ref(append($l, list(4, 5)), 1)"),
    (2, 'n', "accumulate((@n, @n) => $n^, $n, $l)"),
    (2, 's', "list_to_string($d) | stringify($d, 4, 20)"),
    (2, 'b', "is_null($l) | is_pair($x) | is_list($d) | equal($d, $d) | equal($x, $x) | for_each($f, $l)"),
    (2, 'l', "null | list(1, 2, 3) | enum_list(1, 9) | enum_list(1, 40) | list($n, $n) | pair($n, $l)"),
    (2, 'l', "map($f, $l) | filter($p, $l) | append($l, $l) | reverse($l) | build_list($f, 3)"),
    (2, 'l', "member($n, $l) | remove($n, $l) | remove_all($n, $l) | tail(pair($n, $l))"),
    (2, 'd', "null | pair(1, undefined) | enum_list(1, 120) | $l | pair($x, $x) | list($x, $d, $d)"),
    (2, 'd', "(@d => list(#, pair(#, #)))^($d) | map(@n => $x^, $l) | draw_data($d)"),
    (2, ';', "display_list($d); | display_list($x, $s); | for_each(@n => { $; }^, $l);"),

    (3, 'n', "array_length($a) | [$n, $n, $n][1] | stream_length($t) | stream_ref(integers_from($n), 2)"),
    (3, 'b', "($x === $x) | ($x !== $x) | is_array($x) | is_stream($t) | stream_for_each($f, $t)"),
    (3, 'l', "stream_to_list($t) | eval_stream(stream_append($t, integers_from(1)), 3)"),
    (3, 'd', "[$x, $x] | [$d] | [$a[0], $d, $x] | [$n, $l]"),
    (3, 'a', "[] | [1] | [1, 2] | [1, 2, 3] | [$x] | [$x, $x, $x] | [$n, $s, $l, $a]"),
    (3, 'a', "((@n, ...@a) => $a)^($n, $x, $x) | ((...@a) => #)^(...$a, $x, ...$a)"),
    (3, 't', "null | stream(1, 2, 3) | enum_stream(1, 4) | list_to_stream($l) | build_stream($f, 3)"),
    (3, 't', "stream_map($f, $t) | stream_filter($p, $t) | stream_append($t, $t) | stream_reverse($t)"),
    (3, 't', "stream_member($n, $t) | stream_remove($n, $t) | stream_remove_all($n, $t)"),
    (3, 't', "pair($n, () => $t) | stream_tail(pair(0, () => $t))"),
    (3, ';', "$a[0] = $x; | $a[5] = $x; | display($a[2]); | if ($b) { $; } | set_head(pair(1, $l), $n);"),
    (3, ';', "(@a => { #[1] = $x; #[array_length(#)] = #; $; display(#); })^($a);"),
    (3, ';', "{ const far = $a; far[5000] = $x; far[3] = $x; display([far[5000], far[3], far[9]]); }"),
    (3, ';', "{ const ring = list($x, $x); set_head(tail(ring), ring); display_list(ring); set_tail(tail(ring), ring); display(ring); }"),
    (3, ';', "for (let @n = 0; # < 3; # = # + 1) { $; } | for (let @n = 2; # >= 0; # = # - 1) { $; if ($b) { $; continue; } $; }"),
    (3, ';', "{ let @n = 0; while (# < 3) { # = # + 1; $; if ($b) { $; break; } } }"),
    (3, ';', "{ let @n = 0; const now = () => #; while (# <= 2) { $; display(now()); # = # + 1; } }"),
    (3, ';', "{ let @n = 0; for (# = 1; # < 9; # = # * 2) { $; } display(#); }"),
    (3, ';', "{ const made = []; for (let @n = 0; # < 3; # = # + 1) { made[#] = () => $n + #; } display(made[0]() + made[2]()); }"),

    (4, 'n', "apply_in_underlying_javascript($f, list($n)) | apply_in_underlying_javascript(math_max, $l)"),
    (4, 'd', "parse(\"const f = \" + stringify(() => { $; }) + \";\") | tokenize(stringify(() => $x))"),

    (5, 'n', "call_cc(@f => $n) | call_cc(@f => $n + #($n))"),
    (5, ';', "{ let @n = 0; let again = null; display(call_cc(k => { again = k; return $n; })); $; # = # + 1; if (# < 3) { again($x); } }"),
];

/// The program's first line names its language.
pub(crate) fn program(seed: u64) -> String {
    let chapter = [1, 2, 3, 3, 4, 4, EXPLICIT_CONTROL][seed as usize % 7];
    let text = match chapter {
        EXPLICIT_CONTROL => "// chapter=4 variant=explicit-control\n".to_owned(),
        _ => format!("// chapter={chapter}\n"),
    };
    let random = Rng::with_seed(seed);
    let mut generator = Generator { random, chapter, text, names: Vec::new(), serial: 0 };
    (0..8).for_each(|_| generator.statement(4));
    generator.text
}

struct Generator {
    random: Rng,
    chapter: u8,
    text: String,
    names: Vec<Name>,
    serial: usize,
}

#[derive(Clone)]
struct Name {
    text: String,
    kind: char,
    is_variable: bool,
}

impl Generator {
    fn statement(&mut self, depth: u32) {
        let kind = self.any_type();
        match self.random.u32(0..10) {
            0..=2 => {
                let is_variable = self.chapter >= 3 && self.random.bool();
                let name = self.new_name(kind, is_variable);
                let keyword = if is_variable { "let" } else { "const" };
                self.fill(&format!("{keyword} {} = ${kind};", name.text), depth);
                self.names.push(name);
            }
            3 if depth > 0 => {
                let name = self.new_name('f', false);
                self.fill(&format!("function {}(@n) {{ $; return $n; }}", name.text), depth);
                self.names.push(name);
            }
            4 | 5 if let Some(Name { text, kind, .. }) = self.name(|name| name.is_variable) => {
                self.fill(&format!("{text} = ${kind};"), depth)
            }
            _ if depth == 0 => self.fill("display($x);", 0),
            _ => self.form(';', depth),
        }
        self.text.push('\n');
    }

    fn expression(&mut self, kind: char, depth: u32) {
        let by_mistake = self.random.u32(0..250) == 0;
        let kind = if kind == 'x' || by_mistake { self.any_type() } else { kind };
        let wants_name = self.random.u32(0..=depth + 1) < 2 && self.random.u32(0..4) > 0;
        match self.name(|name| wants_name && name.kind == kind) {
            Some(name) => self.text += &name.text,
            None => self.form(kind, depth),
        }
    }

    fn form(&mut self, kind: char, depth: u32) {
        let rows = FORMS.iter().filter(|row| row.0 <= self.chapter && row.1 == kind);
        let forms = rows.flat_map(|row| row.2.split(" | "));
        let forms: Vec<&str> = forms.filter(|form| depth > 0 || !form.contains('$')).collect();
        let form = self.random.choice(forms).unwrap();
        self.fill(form, depth);
    }

    fn fill(&mut self, form: &str, depth: u32) {
        let first = self.names.len();
        let inner = depth.saturating_sub(1);
        let mut chars = form.chars();
        while let Some(c) = chars.next() {
            match c {
                '$' => match chars.next().unwrap() {
                    ';' => self.statements(inner),
                    kind => self.expression(kind, inner),
                },
                '@' => {
                    let name = self.new_name(chars.next().unwrap(), false);
                    self.text += &name.text;
                    self.names.push(name);
                }
                '^' => self.names.truncate(first),
                '#' => self.text += &self.names[first].text,
                // So that the line of a failure says which component failed.
                ',' if self.random.u32(0..3) == 0 => self.text += ",\n",
                _ => self.text.push(c),
            }
        }
        self.names.truncate(first);
    }

    fn statements(&mut self, depth: u32) {
        let first = self.names.len();
        (0..self.random.u32(0..3)).for_each(|_| self.statement(depth));
        self.names.truncate(first);
    }

    fn any_type(&mut self) -> char {
        let known = TYPES.partition_point(|&(chapter, _)| chapter <= self.chapter);
        TYPES[self.random.usize(..known)].1
    }

    fn new_name(&mut self, kind: char, is_variable: bool) -> Name {
        self.serial += 1;
        Name { text: format!("{kind}{}", self.serial), kind, is_variable }
    }

    fn name(&mut self, fits: impl Fn(&Name) -> bool) -> Option<Name> {
        let names: Vec<&Name> = self.names.iter().filter(|name| fits(name)).collect();
        self.random.choice(names).cloned()
    }
}
