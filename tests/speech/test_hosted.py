import pytest

from wordspot.query.results.hits import media_url
from wordspot.speech.hosted import hosted

ON_YOUTUBE = "https://www.youtube.com/watch?v=abcDEF_12-3&t=62s"


@pytest.mark.parametrize(
    ("media", "page"),
    [
        ("https://www.youtube.com/watch?v=abcDEF_12-3", ON_YOUTUBE),
        ("http://m.youtube.com/watch?list=x&v=abcDEF_12-3&t=5#t=1.00,2.00", ON_YOUTUBE),
        ("https://youtu.be/abcDEF_12-3?si=x", ON_YOUTUBE),
        ("https://www.youtube-nocookie.com/embed/abcDEF_12-3", ON_YOUTUBE),
        ("https://youtube.com/live/abcDEF_12-3", ON_YOUTUBE),
        ("https://vimeo.com/1234", "https://vimeo.com/1234#t=62s"),
        ("https://vimeo.com/1234/0a1b2c3d4e?share=copy", "https://vimeo.com/1234/0a1b2c3d4e#t=62s"),
        ("https://player.vimeo.com/video/1234?h=0a1b2c3d4e", "https://vimeo.com/1234/0a1b2c3d4e#t=62s"),
        ("https://vimeo.com/channels/talks/1234", "https://vimeo.com/1234#t=62s"),
        ("https://vimeo.com/showcase/99/video/1234", "https://vimeo.com/1234#t=62s"),
    ],
)
def test_a_video_opens_at_a_time(media, page):
    assert media_url(media, 62.7, 63.1) == page


@pytest.mark.parametrize(
    "media",
    [
        None,
        "/tapes/youtu.be/abcDEF_12-3",
        "https://youtube.com.example/watch?v=abcDEF_12-3",
        "https://www.youtube.com/playlist?list=abcDEF_12-3",
        "https://player.vimeo.com/external/1234.hd.mp4",
    ],
)
def test_other_media_are_left_alone(media):
    assert hosted(media) is None
