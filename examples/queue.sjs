// chapter=3
// A queue is a list with a second pointer to its last pair. The list begins
// with a spare pair, so an empty queue needs no case of its own.

function new_queue() {
    const spare = list("front");
    return pair(spare, spare);
}

function join(queue, item) {
    const last = list(item);
    set_tail(tail(queue), last);
    set_tail(queue, last);
}

function serve(queue) {
    const next = tail(head(queue));
    if (is_null(next)) {
        error("Nobody is waiting.");
    } else {
        set_head(queue, next);
        return head(next);
    }
}

const waiting = new_queue();
join(waiting, "Ada");
join(waiting, "Bob");
display(serve(waiting));
join(waiting, "Cy");
tail(head(waiting));
