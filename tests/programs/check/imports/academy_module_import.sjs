// chapter=2
import { heart, show as draw } from "rune";
draw(heart);
// check: nothing
