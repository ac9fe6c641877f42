const queue = pair(null, null);
function join(guest) {
    const last = pair(guest, null);
    if (is_null(head(queue))) {
        set_head(queue, last);
    } else {
        set_tail(tail(queue), last);
    }
    set_tail(queue, last);
}
join("Ada");
join("Bob");
join("Eve");
const menu = list(pair("tea", 2), pair("cake", 4), pair("soup", 5));
