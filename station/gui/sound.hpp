#pragma once

namespace station::gui {

/// Sounds that an operator can tell apart without looking up.
enum class Cue {
    pass,       ///< two short notes, rising
    fail,       ///< three long notes, falling
    attention,  ///< one note: the station waits for the operator
    refused,    ///< a low buzz, twice: a scan or a key was not taken
};

/// Returns at once. A computer with no sound card stays silent.
void play(Cue cue);

/// While one exists, play() is heard.
class Loudspeaker {
public:
    Loudspeaker();
    ~Loudspeaker();
    Loudspeaker(const Loudspeaker&) = delete;
    Loudspeaker& operator=(const Loudspeaker&) = delete;
};

}  // namespace station::gui
