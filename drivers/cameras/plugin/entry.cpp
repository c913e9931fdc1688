#include "drivers/cameras/plugin/sources.hpp"
#include "specs/support/error.hpp"

namespace drivers {

VideoSource* lcdqc_open_video_source(const CameraSettings& settings) {
    switch (settings.type) {
        case CameraType::v4l2:
            return open_v4l2(settings).release();
        case CameraType::genicam:
            return open_genicam(settings).release();
        case CameraType::gstreamer:
            return open_gstreamer(settings).release();
    }
    throw specs::Error(tr("The camera plug-in is not this program's. Install lcdqc again."));
}

}  // namespace drivers
