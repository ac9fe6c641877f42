// chapter=3
// A stream's tail is a function, so `powers` can refer to itself: by the time
// that function is called, the declaration has been evaluated.

const powers = pair(1, () => stream_map(x => 2 * x, powers));

function running_totals(numbers, so_far) {
    const total = so_far + head(numbers);
    return pair(total, () => running_totals(stream_tail(numbers), total));
}

display_list(eval_stream(powers, 6));
stream_ref(running_totals(powers, 0), 9);
