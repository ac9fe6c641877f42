// chapter=2
// used by: answers.js
export const clamped = clamp(9);
