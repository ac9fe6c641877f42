// chapter=3
const ones = pair(1, () => ones);
const twos = stream_map(x => x + 1, ones);
stream_ref(twos, 3);
// check: nothing
