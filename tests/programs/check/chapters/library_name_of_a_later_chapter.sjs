// chapter=1
const origin = pair(0, 0); // check: needs-later-chapter
