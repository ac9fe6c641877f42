// Much that stays alive: a search tree of lists, rebuilt along one path a key.
const size = 100000;
const entry = tree => head(tree);
const left = tree => head(tail(tree));
const right = tree => head(tail(tail(tree)));
function insert(key, tree) {
    return is_null(tree)
           ? list(key, null, null)
           : key < entry(tree)
           ? list(entry(tree), insert(key, left(tree)), right(tree))
           : list(entry(tree), left(tree), insert(key, right(tree)));
}
function height(tree) {
    return is_null(tree)
           ? 0
           : 1 + math_max(height(left(tree)), height(right(tree)));
}
let tree = null;
let key = 1;
for (let i = 0; i < size; i = i + 1) {
    key = key * 16807 % 2147483647;
    tree = insert(key, tree);
}
height(tree);
