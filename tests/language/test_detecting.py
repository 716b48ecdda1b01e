import pytest

from wordspot.language.detecting import detected_language


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "WE CROSSED THE RIVER AT NIGHT AND THEY WERE WAITING THERE"),
        ("en", "Revenue grew strongly in every region during our second quarter."),
        ("nl", "Wij woonden toen in een klein huis aan de gracht, of eigenlijk erachter."),
        ("pl", "Mieszkaliśmy wtedy w małym domu nad rzeką."),
        ("he", "גרנו אז בבית קטן ליד הנהר עם ההורים והאחים שלי"),
        ("yi", "מיר האָבן געוווינט אין וואַרשע און דער טאַטע איז געווען אַ שנײַדער"),
        ("zh", "我们那年搬到了上海，父亲在工厂工作"),
        (None, "Hirschfeld"),
        (None, "1944 1945 1946 1947 1948 1949 1950 1951 1952"),
        (None, ""),
    ],
)
def test_it_tells_the_language_or_says_that_it_cannot(language, text):
    assert detected_language(text) == language


def test_an_announcement_at_the_start_does_not_decide():
    opening = "This is the first tape of the interview that we recorded with her in Prague. " * 20
    assert (
        detected_language(opening + "Bydleli jsme tehdy v Praze a otec pracoval na nádraží. " * 400) == "cs"
    )
