"""The stage that follows the default method in recordings that an acoustic model has heard."""
