// Only the file that is run gives the program its value.
import { first } from "./first.sjs"; // value: undefined
