import { value } from "debugger";
import { show_image } from "natives";

show_image(value);
