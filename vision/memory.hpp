#pragma once

namespace vision {

/// Makes room for images cheaper to come by, for the whole process; call it once, first thing. Touching fresh memory
/// page by page otherwise takes as long as the analysis itself.
void speed_up_image_memory();

}  // namespace vision
