#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "vision/files/formats.hpp"

namespace vision::formats {
namespace {

/// The first image of a TIFF file in memory.
class Tiff {
public:
    explicit Tiff(std::string_view bytes) : bytes_(bytes) {
        const specs::CHandle<TIFFOpenOptions, TIFFOpenOptionsFree> options(TIFFOpenOptionsAlloc());
        TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
        TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, this);
        handle_.reset(TIFFClientOpenExt(
            "TIFF", "rm", this, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; }, seek,
            [](thandle_t) { return 0; }, [](thandle_t self) -> toff_t { return of(self).bytes_.size(); }, nullptr,
            nullptr, options.get()));
        if (!handle_) {
            damaged(verbatim(problem_.data()));
        }
        problem_[0] = 0;  // a bad tag that libtiff could do without
    }
    Tiff(const Tiff&) = delete;
    Tiff& operator=(const Tiff&) = delete;

    TIFF* get() const { return handle_.get(); }

    template <typename T>
    T field(std::uint32_t tag, T absent = 0) const {
        T value = absent;
        return TIFFGetFieldDefaulted(get(), tag, &value) == 1 ? value : absent;
    }

    void require(bool succeeded) const {
        if (!succeeded || problem_[0] != 0) {
            damaged(problem_[0] != 0 ? verbatim(problem_.data()) : tr("its pixels are incomplete"));
        }
    }

private:
    static Tiff& of(void* self) { return *static_cast<Tiff*>(self); }

    static int on_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format, va_list values) {
        std::vsnprintf(of(self).problem_.data(), of(self).problem_.size(), format, values);
        return 1;
    }

    /// libjpeg only warns of missing data, here too.
    static int on_warning(TIFF* tiff, void* self, const char* module, const char* format, va_list values) {
        const bool from_jpeg = module != nullptr && std::string_view(module) == "JPEGLib";
        return from_jpeg ? on_error(tiff, self, module, format, values) : 1;
    }

    static tmsize_t read(thandle_t self, void* to, tmsize_t count) {
        Tiff& tiff = of(self);
        const std::size_t got =
            tiff.at_ < tiff.bytes_.size() ? tiff.bytes_.copy(static_cast<char*>(to), count, tiff.at_) : 0;
        tiff.at_ += got;
        return static_cast<tmsize_t>(got);
    }

    static toff_t seek(thandle_t self, toff_t offset, int whence) {
        Tiff& tiff = of(self);
        tiff.at_ = offset + (whence == SEEK_CUR ? tiff.at_ : 0) + (whence == SEEK_END ? tiff.bytes_.size() : 0);
        return tiff.at_;
    }

    std::string_view bytes_;
    toff_t at_ = 0;
    std::array<char, 200> problem_{};
    specs::CHandle<TIFF, TIFFClose> handle_;
};

/// Spreads samples of 9 to 15 bits, packed with the high bit first, over 16-bit words.
cv::Mat unpacked(const cv::Mat& packed, int samples_a_row, int bits) {
    cv::Mat_<std::uint16_t> words(packed.rows, samples_a_row);
    for (int y = 0; y < packed.rows; ++y) {
        const std::uint8_t* byte = packed.ptr(y);
        std::uint32_t waiting = 0;
        int waiting_bits = 0;
        for (int x = 0; x < samples_a_row; ++x) {
            for (; waiting_bits < bits; waiting_bits += 8) {
                waiting = waiting << 8 | *byte++;
            }
            waiting_bits -= bits;
            words(y, x) = (waiting >> waiting_bits) & ((1U << bits) - 1);
        }
    }
    return words;
}

/// Grey or RGB of 8 to 16 bits, in strips or tiles, interleaved or in planes.
void read_samples(const Tiff& tiff, int bits, cv::Mat& image) {
    const bool tiled = TIFFIsTiled(tiff.get()) != 0;
    const bool in_planes = tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const int samples = in_planes ? 1 : tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    const std::int64_t width = tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : image.cols;
    const std::int64_t height =
        tiled ? tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)
              : std::min<std::uint32_t>(tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), image.rows);
    cv::Mat block = new_image(width, height, CV_MAKETYPE(image.depth(), samples));
    const auto row_bytes = static_cast<int>((width * samples * bits + 7) / 8);
    const cv::Mat raw(block.rows, row_bytes, CV_8U, block.data);

    for (int plane = 0; plane < (in_planes ? image.channels() : 1); ++plane) {
        std::vector<int> from_to;
        for (int sample = 0; sample < (in_planes ? 1 : image.channels()); ++sample) {
            from_to.insert(from_to.end(), {sample, image.channels() - 1 - plane - sample});
        }
        for (int y = 0; y < image.rows; y += block.rows) {
            for (int x = 0; x < image.cols; x += block.cols) {
                const cv::Rect place = cv::Rect({x, y}, block.size()) & cv::Rect({}, image.size());
                const auto wanted = static_cast<tmsize_t>(tiled ? block.rows : place.height) * row_bytes;
                const tmsize_t got =
                    tiled
                        ? TIFFReadEncodedTile(tiff.get(), TIFFComputeTile(tiff.get(), x, y, 0, plane), raw.data, wanted)
                        : TIFFReadEncodedStrip(tiff.get(), TIFFComputeStrip(tiff.get(), y, plane), raw.data, wanted);
                tiff.require(got == wanted);
                const cv::Mat whole =
                    bits % 8 == 0 ? block : unpacked(raw, block.cols * samples, bits).reshape(samples);
                const cv::Mat from = whole(cv::Rect({}, place.size()));
                cv::Mat to = image(place);
                cv::mixChannels(&from, 1, &to, 1, from_to.data(), from_to.size() / 2);
            }
        }
    }
    fill_range(image, (1 << bits) - 1);
}

/// Palettes, YCbCr and the like, which libtiff turns into 8-bit RGBA.
cv::Mat read_converted(const Tiff& tiff, std::uint32_t width, std::uint32_t height, int orientation) {
    cv::Mat image = new_image(width, height, CV_8UC4);
    // Asking for the file's own orientation leaves the turning to oriented().
    tiff.require(TIFFReadRGBAImageOriented(tiff.get(), width, height, image.ptr<std::uint32_t>(), orientation, 1) == 1);
    cv::cvtColor(image, image, cv::COLOR_RGBA2BGR);
    return image;
}

}  // namespace

cv::Mat decode_tiff(std::string_view bytes) {
    constexpr int most_samples = 4;
    const Tiff tiff(bytes);
    const auto width = tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
    const auto height = tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    const int bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int samples = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    const int photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    const int orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
    if (tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_UINT || bits > 16) {
        unsupported(tr("a TIFF of floating-point, signed or 32-bit values"));
    }
    const bool grey = photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_MINISWHITE;
    const bool plain = grey || (photometric == PHOTOMETRIC_RGB && samples >= 3);
    if (samples > most_samples || (!plain && bits > 8)) {
        unsupported(tr("a TIFF that is neither grey nor RGB"));
    }
    if (!plain || bits < 8) {
        return oriented(read_converted(tiff, width, height, orientation), orientation);
    }
    cv::Mat image = new_image(width, height, CV_MAKETYPE(bits == 8 ? CV_8U : CV_16U, grey ? 1 : 3));
    read_samples(tiff, bits, image);
    if (photometric == PHOTOMETRIC_MINISWHITE) {
        cv::bitwise_not(image, image);
    }
    return oriented(image, orientation);
}

}  // namespace vision::formats
