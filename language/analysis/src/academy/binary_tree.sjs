// Binary trees. A tree is null, or a list of an entry and two trees.

import { refuse } from "natives";

// The tree that has no entries, which is `null`.
// @type () => tree
export function make_empty_tree() {
    return null;
}

// Whether the value is the tree that has no entries.
// @type (any) => boolean
export function is_empty_tree(value) {
    return is_null(value);
}

function is_list_of_three(value) {
    return is_pair(value) && is_pair(tail(value)) && is_pair(tail(tail(value)))
           && is_null(tail(tail(tail(value))));
}

// Whether the value is a binary tree, all the way down.
// @type (any) => boolean
export function is_tree(value) {
    return is_null(value)
           || is_list_of_three(value) && is_tree(head(tail(value)))
              && is_tree(head(tail(tail(value))));
}

// Only the top of a tree is checked, so that each function takes constant time.
function expect_tree(who, tree) {
    return is_null(tree) || is_list_of_three(tree)
           ? tree
           : refuse(who, "a binary tree", tree);
}

function expect_entry(who, tree) {
    return is_null(tree)
           ? refuse(who, "a binary tree that is not empty", tree)
           : expect_tree(who, tree);
}

// The tree whose entry is `value`, with the trees `left` and `right` as its
// branches.
// @type (any, tree, tree) => non-empty tree
export function make_tree(value, left, right) {
    return list(value, expect_tree("make_tree", left),
                expect_tree("make_tree", right));
}

// The value at the top of a tree that is not empty.
// @type (non-empty tree) => any
export function entry(t) {
    return head(expect_entry("entry", t));
}

// The left branch of a tree that is not empty.
// @type (non-empty tree) => any
export function left_branch(t) {
    return head(tail(expect_entry("left_branch", t)));
}

// The right branch of a tree that is not empty.
// @type (non-empty tree) => any
export function right_branch(t) {
    return head(tail(tail(expect_entry("right_branch", t))));
}
