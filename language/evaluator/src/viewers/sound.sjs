import { value } from "debugger";
import { get_duration, play } from "sound";

const most_seconds = 30;
play(pair(head(value), math_min(get_duration(value), most_seconds)));
