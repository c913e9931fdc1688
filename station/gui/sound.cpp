#include "station/gui/sound.hpp"

#include <alsa/asoundlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <numbers>
#include <string_view>
#include <thread>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "station/gui/window/widget_map.hpp"

namespace station::gui {
namespace {

constexpr unsigned samples_per_second = 48'000;
constexpr unsigned latency_us = 60'000;
constexpr double loudness = 0.5 * INT16_MAX;
constexpr double fade_s = 0.006;  // without it, each note starts and ends with a click
constexpr double rest_s = 0.04;
constexpr std::size_t most_waiting = 2;  // a sound that comes late would be taken for the next unit's

struct Tune {
    std::string_view name;
    std::array<double, 3> notes_hz;  ///< zero for no note
    double note_s;
    bool buzzes = false;
};

// In the order of Cue. They differ in count, direction and timbre, since pitch alone is lost in a noisy hall.
constexpr std::array tunes{Tune{"pass", {1000, 1500}, 0.09}, Tune{"fail", {784, 587, 392}, 0.22},
                           Tune{"attention", {880}, 0.14}, Tune{"refused", {196, 196}, 0.14, true}};

std::vector<std::int16_t> samples_of(const Tune& tune) {
    std::vector<std::int16_t> samples;
    for (const double hz : tune.notes_hz) {
        for (int i = 0; hz > 0 && i < (tune.note_s + rest_s) * samples_per_second; ++i) {
            const double time_s = static_cast<double>(i) / samples_per_second;
            const double envelope = std::clamp(std::min(time_s, tune.note_s - time_s) / fade_s, 0.0, 1.0);
            const double wave = std::sin(2 * std::numbers::pi * hz * time_s);
            samples.push_back(
                static_cast<std::int16_t>(loudness * envelope * (tune.buzzes ? std::copysign(1.0, wave) : wave)));
        }
    }
    return samples;
}

/// The device is opened for each sound, so headphones that are plugged in later work too.
void sound(const Tune& tune) {
    snd_pcm_t* opened = nullptr;
    if (snd_pcm_open(&opened, "default", SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK) < 0) {
        return;
    }
    const specs::CHandle<snd_pcm_t, snd_pcm_close> device(opened);
    const std::vector<std::int16_t> samples = samples_of(tune);
    if (snd_pcm_nonblock(opened, 0) == 0 &&
        snd_pcm_set_params(opened, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, 1, samples_per_second, 1,
                           latency_us) == 0 &&
        snd_pcm_writei(opened, samples.data(), samples.size()) > 0) {
        snd_pcm_drain(opened);
    }
}

struct Player {
    std::mutex mutex;
    std::condition_variable_any changed;
    std::deque<const Tune*> waiting;
    std::jthread thread;

    void serve(const std::stop_token& stop) {
        std::unique_lock lock(mutex);
        while (changed.wait(lock, stop, [this] { return !waiting.empty(); })) {
            const Tune& tune = *waiting.front();
            waiting.pop_front();
            lock.unlock();
            sound(tune);
            lock.lock();
        }
        snd_config_update_free_global();
    }
} player;

void ignore_alsa_message(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                         const char* /*format*/, ...) {}

}  // namespace

void play(Cue cue) {
    if (!player.thread.joinable()) {
        return;
    }
    const Tune& tune = tunes.at(static_cast<std::size_t>(cue));
    map_sound(tune.name);
    const std::lock_guard lock(player.mutex);
    if (player.waiting.size() == most_waiting) {
        player.waiting.pop_front();
    }
    player.waiting.push_back(&tune);
    player.changed.notify_one();
}

Loudspeaker::Loudspeaker() {
    snd_lib_error_set_handler(ignore_alsa_message);  // it prints ten lines when there is no sound card
    player.thread = std::jthread([](const std::stop_token& stop) { player.serve(stop); });
}

Loudspeaker::~Loudspeaker() {
    player.thread = {};
}

}  // namespace station::gui
