import { value } from "debugger";
import { show } from "rune";

show(value);
