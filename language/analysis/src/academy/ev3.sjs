// The functions of the LEGO EV3 robot. They are here to be described and
// checked, since none of them can do its work without a robot.

import { unavailable } from "natives";

// Whether a motor or a sensor is plugged in.
// @type (any) => boolean
// @effect state
export function ev3_connected(peripheral) {
    return unavailable("ev3_connected", "a robot");
}

// The motor at port A.
// @type () => motor
// @effect state
export function ev3_motorA() {
    return unavailable("ev3_motorA", "a robot");
}

// The motor at port B.
// @type () => motor
// @effect state
export function ev3_motorB() {
    return unavailable("ev3_motorB", "a robot");
}

// The motor at port C.
// @type () => motor
// @effect state
export function ev3_motorC() {
    return unavailable("ev3_motorC", "a robot");
}

// The motor at port D.
// @type () => motor
// @effect state
export function ev3_motorD() {
    return unavailable("ev3_motorD", "a robot");
}

// Makes the motor turn for `time` milliseconds, at `speed` counts a second. It
// returns at once, so use `ev3_pause` to wait for the motor.
// @type (motor, number, number) => undefined
// @effect state
export function ev3_runForTime(motor, time, speed) {
    return unavailable("ev3_runForTime", "a robot");
}

// Makes the motor turn until it has counted to `position`, at `speed` counts a
// second. It returns at once, so use `ev3_pause` to wait for the motor.
// @type (motor, number, number) => undefined
// @effect state
export function ev3_runToAbsolutePosition(motor, position, speed) {
    return unavailable("ev3_runToAbsolutePosition", "a robot");
}

// Makes the motor turn by `position` counts from where it is, at `speed` counts
// a second. It returns at once, so use `ev3_pause` to wait for the motor.
// @type (motor, number, number) => undefined
// @effect state
export function ev3_runToRelativePosition(motor, position, speed) {
    return unavailable("ev3_runToRelativePosition", "a robot");
}

// How far the motor has turned, in counts.
// @type (motor) => number
// @effect state
export function ev3_motorGetPosition(motor) {
    return unavailable("ev3_motorGetPosition", "a robot");
}

// How fast the motor turns now, in counts a second.
// @type (motor) => number
// @effect state
export function ev3_motorGetSpeed(motor) {
    return unavailable("ev3_motorGetSpeed", "a robot");
}

// Chooses the speed for the next `ev3_motorStart`, in counts a second.
// @type (motor, number) => undefined
// @effect state
export function ev3_motorSetSpeed(motor, speed) {
    return unavailable("ev3_motorSetSpeed", "a robot");
}

// Starts the motor, at the speed that `ev3_motorSetSpeed` has chosen.
// @type (motor) => undefined
// @effect state
export function ev3_motorStart(motor) {
    return unavailable("ev3_motorStart", "a robot");
}

// Stops the motor, in the way that `ev3_motorSetStopAction` has chosen.
// @type (motor) => undefined
// @effect state
export function ev3_motorStop(motor) {
    return unavailable("ev3_motorStop", "a robot");
}

// Chooses how the motor stops. With `"coast"` it rolls out, with `"brake"` it
// is slowed down, and with `"hold"` it also resists being turned.
// @type (motor, string) => undefined
// @effect state
export function ev3_motorSetStopAction(motor, stopAction) {
    return unavailable("ev3_motorSetStopAction", "a robot");
}

// The colour sensor, whichever port it is at.
// @type () => sensor
// @effect state
export function ev3_colorSensor() {
    return unavailable("ev3_colorSensor", "a robot");
}

// How much red the colour sensor sees, in its own units.
// @type (sensor) => number
// @effect state
export function ev3_colorSensorRed(colorSensor) {
    return unavailable("ev3_colorSensorRed", "a robot");
}

// How much green the colour sensor sees, in its own units.
// @type (sensor) => number
// @effect state
export function ev3_colorSensorGreen(colorSensor) {
    return unavailable("ev3_colorSensorGreen", "a robot");
}

// How much blue the colour sensor sees, in its own units.
// @type (sensor) => number
// @effect state
export function ev3_colorSensorBlue(colorSensor) {
    return unavailable("ev3_colorSensorBlue", "a robot");
}

// The colour that the sensor sees: 1 is black, 2 blue, 3 green, 4 yellow, 5
// red, 6 white and 7 brown. It is 0 if there is none.
// @type (sensor) => number
// @effect state
export function ev3_colorSensorGetColor(colorSensor) {
    return unavailable("ev3_colorSensorGetColor", "a robot");
}

// How much of the colour sensor's own light comes back to it, from 0 to 100.
// @type (sensor) => number
// @effect state
export function ev3_reflectedLightIntensity(colorSensor) {
    return unavailable("ev3_reflectedLightIntensity", "a robot");
}

// How bright it is around the colour sensor, from 0 to 100.
// @type (sensor) => number
// @effect state
export function ev3_ambientLightIntensity(colorSensor) {
    return unavailable("ev3_ambientLightIntensity", "a robot");
}

// The touch sensor at port 1.
// @type () => sensor
// @effect state
export function ev3_touchSensor1() {
    return unavailable("ev3_touchSensor1", "a robot");
}

// The touch sensor at port 2.
// @type () => sensor
// @effect state
export function ev3_touchSensor2() {
    return unavailable("ev3_touchSensor2", "a robot");
}

// The touch sensor at port 3.
// @type () => sensor
// @effect state
export function ev3_touchSensor3() {
    return unavailable("ev3_touchSensor3", "a robot");
}

// The touch sensor at port 4.
// @type () => sensor
// @effect state
export function ev3_touchSensor4() {
    return unavailable("ev3_touchSensor4", "a robot");
}

// Whether something presses the touch sensor now.
// @type (sensor) => boolean
// @effect state
export function ev3_touchSensorPressed(touchSensor) {
    return unavailable("ev3_touchSensorPressed", "a robot");
}

// The ultrasonic sensor, whichever port it is at.
// @type () => sensor
// @effect state
export function ev3_ultrasonicSensor() {
    return unavailable("ev3_ultrasonicSensor", "a robot");
}

// How far away the thing in front of the ultrasonic sensor is, in centimetres.
// @type (sensor) => number
// @effect state
export function ev3_ultrasonicSensorDistance(ultrasonicSensor) {
    return unavailable("ev3_ultrasonicSensorDistance", "a robot");
}

// The gyro sensor, whichever port it is at.
// @type () => sensor
// @effect state
export function ev3_gyroSensor() {
    return unavailable("ev3_gyroSensor", "a robot");
}

// How fast the gyro sensor is being turned, in degrees a second.
// @type (sensor) => number
// @effect state
export function ev3_gyroSensorRate(gyroSensor) {
    return unavailable("ev3_gyroSensorRate", "a robot");
}

// How far the gyro sensor has been turned, in degrees. Asking for its rate
// makes it count from 0 again.
// @type (sensor) => number
// @effect state
export function ev3_gyroSensorAngle(gyroSensor) {
    return unavailable("ev3_gyroSensorAngle", "a robot");
}

// Waits for `time` milliseconds. The motors go on meanwhile.
// @type (number) => undefined
// @effect state
export function ev3_pause(time) {
    return unavailable("ev3_pause", "a robot");
}

// A greeting from the robot.
// @type () => string
// @effect state
export function ev3_hello() {
    return unavailable("ev3_hello", "a robot");
}

// Waits for a button on the robot, and says which it was: 0 is the middle one,
// 1 back, 2 left, 3 right, 4 up and 5 down.
// @type () => number
// @effect state
export function ev3_waitForButtonPress() {
    return unavailable("ev3_waitForButtonPress", "a robot");
}

// Makes the robot say the words, and waits until it has.
// @type (string) => undefined
// @effect state
export function ev3_speak(words) {
    return unavailable("ev3_speak", "a robot");
}

// Makes the robot beep, and waits until it has. The array has three numbers for
// each beep: its frequency in Hz, its length, and the silence after it. The
// times are in milliseconds.
// @type (array) => undefined
// @effect state
export function ev3_playSequence(beeps) {
    return unavailable("ev3_playSequence", "a robot");
}

// The green light on the robot's left.
// @type () => LED
// @effect state
export function ev3_ledLeftGreen() {
    return unavailable("ev3_ledLeftGreen", "a robot");
}

// The red light on the robot's left.
// @type () => LED
// @effect state
export function ev3_ledLeftRed() {
    return unavailable("ev3_ledLeftRed", "a robot");
}

// The green light on the robot's right.
// @type () => LED
// @effect state
export function ev3_ledRightGreen() {
    return unavailable("ev3_ledRightGreen", "a robot");
}

// The red light on the robot's right.
// @type () => LED
// @effect state
export function ev3_ledRightRed() {
    return unavailable("ev3_ledRightRed", "a robot");
}

// How bright the light is, from 0 for off to 255.
// @type (LED) => number
// @effect state
export function ev3_ledGetBrightness(led) {
    return unavailable("ev3_ledGetBrightness", "a robot");
}

// Sets how bright the light is, from 0 for off to 255.
// @type (LED, number) => undefined
// @effect state
export function ev3_ledSetBrightness(led, brightness) {
    return unavailable("ev3_ledSetBrightness", "a robot");
}
