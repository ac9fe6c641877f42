// used by: value_of_the_entry.sjs and failure_in_its_own_file.sjs
export function first(xs) {
    return head(xs);
}
42;
