// Whose archive this is, and whether the person at the page is of its staff.

import { get } from "./api.js";

// If the server is lost, the first view will say so.
export const site = await get("site").catch(() => ({}));
