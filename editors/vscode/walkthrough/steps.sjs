// chapter=3
// Click Debug File, at the top right of this editor. Then press F11, again and again.
// Drag the timeline above the diagram to move through the whole run, in either direction.

function make_counter() {
    let count = 0;
    return () => {
        count = count + 1;
        return count;
    };
}

const tick = make_counter();
tick();
tick();
