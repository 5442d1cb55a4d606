// Sends the editor's requests to `bob serve`.

import type { PageAddress, Requests } from "./protocol";

const UNREACHABLE = "bob serve is not running. What you typed is kept in this browser until it is back.";

export class Server {
  address: PageAddress;
  token: string;

  constructor(address: PageAddress, token: string) {
    this.address = address;
    this.token = token;
  }

  /** Fails with an error whose message is meant for the translator. */
  async ask<Name extends keyof Requests>(name: Name, values: Requests[Name][0]): Promise<Requests[Name][1]> {
    const response = await fetch(new URL(name, import.meta.url), {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Bob-Token": this.token },
      // A page's own policy could otherwise keep the browser from naming the origin.
      referrerPolicy: "same-origin",
      body: JSON.stringify({ ...this.address, ...values }),
    }).catch(() => {
      throw new Error(UNREACHABLE);
    });

    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
}

export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.trim();
}
