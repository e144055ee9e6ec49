// The page's program.
import { effect } from "@preact/signals";
import { render } from "preact";
import { followMediaKeys } from "./model/media-keys.ts";
import { Player } from "./model/player.ts";
import { App } from "./view/app.tsx";
import { followDrops, followKeys } from "./view/page-input.ts";

const player = new Player();
render(<App player={player} />, document.body);

const firstTitle = document.title;
effect(() => {
    const title = player.playback.value?.title.value ?? firstTitle;
    document.title = title === firstTitle ? title : `${title} · ${firstTitle}`;
});

followDrops(files => void player.choose(files));
followKeys(() => player.playback.value?.transport.toggle());
followMediaKeys(player);
addEventListener("hashchange", () => void player.followLink());
void player.followLink();
