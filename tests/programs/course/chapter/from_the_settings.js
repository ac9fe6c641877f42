let n = 0; // check: needs-later-chapter
