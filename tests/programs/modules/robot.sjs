import { ev3_colorSensor, ev3_motorA, ev3_pause, ev3_reflectedLightIntensity, ev3_runForTime, ev3_speak } from "ev3";

// ---
const forwards = () => ev3_runForTime(ev3_motorA(), 1000, 200);
display("before"); // expect: "before"
ev3_speak("Hello"); // error: import
// message: `ev3_speak` needs a robot, so it works only on Source Academy.

// ---
const motor = ev3_motorA();
const sensor = ev3_colorSensor();
while (ev3_reflectedLightIntensity(sensor) < 20) {
    ev3_runForTime(motor, 100, 200);
    ev3_pause(100);
}
// check: nothing

// ---
ev3_runForTime(ev3_motorA(), 1000); // check: argument-count

// ---
ev3_runForTime(ev3_motorA, 1000, 200); // check: certain-failure

// ---
ev3_runForTime(1000, 200, ev3_motorA()); // check: certain-failure

// ---
ev3_colorSensor() < 20; // check: certain-failure

// ---
ev3_pause("1000"); // check: certain-failure

// ---
ev3_gyroSensor(); // check: unbound-name
// message: The name `ev3_gyroSensor` is not declared. It is in the module `ev3`: add that to `modules` in `sourcescope.toml`.
