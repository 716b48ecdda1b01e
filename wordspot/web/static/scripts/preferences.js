// What a visitor chose last time. Some browsers forbid storage, and then nothing is remembered.

export function remembered(name, storage = "localStorage") {
  try {
    return window[storage].getItem(`wordspot.${name}`);
  } catch {
    return null;
  }
}

export function remember(name, value, storage = "localStorage") {
  try {
    window[storage].setItem(`wordspot.${name}`, value);
  } catch {
    // The choice holds until the page is closed.
  }
}
