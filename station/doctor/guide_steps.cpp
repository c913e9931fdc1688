#include "station/doctor/guide.hpp"
#include "station/settings/supply_settings.hpp"

namespace station {
namespace {

using enum SettingField::Form;

std::vector<SettingField> pin_fields() {
    return {
        {"pins.chip", tr("GPIO chip"), list},
        {"pins.data", tr("DB0 to DB7"), list},
        {"pins.rs", verbatim("RS")},
        {"pins.rw", verbatim("R/W")},
        {"pins.e", "E"},
        {"pins.cs1", verbatim("CS1")},
        {"pins.cs2", verbatim("CS2")},
        {"pins.reset", verbatim("RST")},
        {"pins.module_power", tr("Module power")},
        {"pins.backlight", tr("Backlight")},
        {"pins.shifter_direction", tr("Bus direction")},
        {"pins.shifter_enable", tr("Bus enable")},
        {"pins.side_light", tr("Side light")},
        {"pins.lid", tr("Lid switch")},
        {"pins.start", tr("Start button")},
        {"pins.active_low", tr("Low when on"), list},
        {"lamps.pass", tr("Pass LED's name"), text},
        {"pins.pass_lamp", tr("Or the pass line")},
        {"lamps.fail", tr("Fail LED's name"), text},
        {"pins.fail_lamp", tr("Or the fail line")},
        {"fixture.pinout", tr("The socket, from pin 1"), list},
    };
}

std::vector<SettingField> supply_fields() {
    std::vector<std::string> models = supply_model_names();
    models.insert(models.begin(), "");
    return {
        {"supply.model", tr("Programmable supply"), text, true, models},
        {.key = "supply.address", .label = tr("Its device, or HOST:PORT"), .form = text, .suggestion = "/dev/usbtmc0"},
        {"supply.logic", tr("Logic channel")},
        {"supply.backlight", tr("Backlight channel")},
        {"supply.contrast", tr("Contrast channel")},
        {"fixture.supply_volts", tr("Fixed logic, V")},
        {"fixture.backlight_volts", tr("Fixed backlight, V")},
        {"fixture.backlight_ma", tr("Or fixed, mA")},
    };
}

std::vector<SettingField> meter_fields() {
    return {
        {"meters.logic_current.device", tr("Logic current"), text, true},
        {.key = "meters.logic_current.shunt_ohm", .label = tr("Logic shunt, ohm"), .suggestion = "1"},
        {"meters.backlight_current.device", tr("Backlight current"), text, true},
        {.key = "meters.backlight_current.shunt_ohm", .label = tr("Its shunt, ohm"), .suggestion = "0.1"},
        {"meters.backlight_voltage.device", tr("Backlight voltage"), text, true},
        {"meters.drive_voltage.device", tr("VDD, for the drive voltage"), text, true},
        {.key = "meters.drive_voltage.minus", .label = tr("The divider's tap"), .form = text, .suggestion = "1-0044"},
        {.key = "meters.drive_voltage.factor", .label = tr("Its factor"), .suggestion = "4"},
    };
}

std::vector<SettingField> camera_fields() {
    const std::vector<std::string> usb{"v4l2"};
    const std::vector<std::string> sized{"v4l2", "genicam"};
    const std::vector<std::string> piped{"gstreamer"};
    return {
        {"camera.type", tr("Type"), text, false, {"v4l2", "genicam", "gstreamer"}},
        {"camera.device", tr("Device"), text, false, {}, sized},
        {"camera.width", tr("Width"), number, false, {}, sized},
        {"camera.height", tr("Height"), number, false, {}, sized},
        {"camera.format", tr("Pixel format"), text, false, {}, sized},
        {"camera.gain", tr("Gain"), number, false, {}, sized},
        {"camera.frame_rate", tr("Frames a second"), number, false, {}, usb},
        {"camera.white_balance_k", tr("White balance, K"), number, false, {}, usb},
        {"camera.focus", tr("Focus"), number, false, {}, usb},
        {"camera.bits", tr("Bits of Y16"), number, false, {}, usb},
        {"camera.pipeline",
         tr("Pipeline"),
         text,
         false,
         {},
         piped,
         "libcamerasrc exposure-time-mode=manual exposure-time={exposure_us} analogue-gain-mode=manual analogue-gain=1 "
         "awb-enable=false colour-gains=<2.0,1.8> sharpness=0 ! "
         "video/x-raw,width=4056,height=3040,format=NV12,framerate=10/1"},
        {"camera.tuning_file",
         tr("Tuning file"),
         text,
         false,
         {},
         piped,
         "/usr/share/libcamera/ipa/rpi/pisp/imx477_scientific.json"},
        {"camera.transfer", tr("Tone, until it is calibrated"), text, false, {"", "srgb", "linear"}},
        {"camera.turn_deg", tr("Turn, degrees")},
    };
}

}  // namespace

const std::vector<GuideStep>& guide_steps() {
    using enum GuideTask;
    static const std::vector<GuideStep> steps{
        {pins, tr("Pins"),
         tr("Keep the socket empty. Give each line's GPIO number, and leave empty what is not wired."), pin_fields()},
        {supply, tr("Supply"),
         tr("Keep the socket empty. Give each rail either a channel or a fixed value. Then switch each line, and "
            "follow "
            "it to the socket with a multimeter."),
         supply_fields()},
        {meters, tr("Meters"),
         tr("Keep the socket empty. Give each INA226 by its bus and address, such as 1-0040, and leave empty what is "
            "not "
            "fitted."),
         meter_fields()},
        {camera, tr("Camera"), tr("Say which camera it is. The manual's page on cameras has a recipe for each type."),
         camera_fields()},
        {contrast, tr("Contrast"),
         tr("Put in a good module. Start the live reading, and turn the trimmer until it is right.")},
        {focus, tr("Focus"), tr("Close the lid. Start the live view, and bring the dots into focus.")},
        {exposure, tr("Exposure"),
         tr("Set the aperture for an exposure of 15 ms or more. After a change, find the exposure again.")},
        {calibration, tr("Calibration"), tr("Take the good module three times, and the darkness. Then save.")},
        {approval, tr("Approval sample"),
         tr("Photograph and approve a module that you and the supplier have agreed on.")},
        {known_samples, tr("Known samples"), tr("Test and register a good module, and a bad one if you have it.")},
        {first_module, tr("First module"),
         tr("Test one more good module. When it has passed, the station is ready for lots.")},
    };
    return steps;
}

}  // namespace station
